// W_k = M W_(k-1) + q_k v over the integers: the certificate, and exact iteration.
//
// A plane is sixteen limbs of every state. It depends on the planes below it only through their carries. So it takes
// a whole stretch of steps while it is in the cache, leaving the carries of each step for the next plane. Stretches
// go to the threads in turn, and each follows one plane behind the stretch before it.

constexpr size_t kPlaneLimbs = 2 * kLanes;

using Plane = std::vector<Line>;

class ExactIteration {
public:
    ExactIteration(const System& system, const Integers& q, size_t memory)
        : program_(compile(system, true)), q_(q), size_(system.size), memory_(memory),
          stride_(std::clamp<size_t>(std::min(q.size() / 32, (size_t(1) << 20) / program_.sums), 1, 32)),
          stretches_((q.size() + stride_ - 1) / stride_), outputs_(q.size()) {}

    // outputs[k] is the output vector times W_(k-1); `vanished` says whether the last W is zero.
    // W_(-1) is `first`, or else zero.
    ExactRun run(const Integers* first, size_t jobs, const Poll& poll) {
        for (size_t row = 0; first && row < size_; ++row) {
            std::vector<i32> limbs = first->balanced(row, kLimbBits);
            for (size_t c = 0; c * kPlaneLimbs < limbs.size(); ++c) {
                limbs.resize(std::max(limbs.size(), (c + 1) * kPlaneLimbs));
                std::memcpy(&plane(c)[program_.places[row]], &limbs[c * kPlaneLimbs], sizeof(Line));
            }
        }
        nothing_.used = planes_.size();
        threads_ = program_.code.size() * stride_ < 80000 ? 1 : std::min(jobs, stretches_.size());
        std::vector<std::thread> helpers;
        try {
            for (size_t t = 1; t < threads_; ++t) helpers.emplace_back(&ExactIteration::help, this, t);
            work(0, &poll);
            wait_for(stretches_.back(), SIZE_MAX - 1, &poll);
        } catch (...) {
            fail();
        }
        for (std::thread& helper : helpers) helper.join();
        if (failure_) std::rethrow_exception(failure_);
        const size_t used = stretches_.back().used;
        std::vector<std::vector<i32>> last(first ? size_ : 0, std::vector<i32>(used * kPlaneLimbs));
        for (size_t row = 0; row < last.size(); ++row)
            for (size_t c = 0; c < used; ++c)
                std::memcpy(&last[row][c * kPlaneLimbs], &planes_[c][program_.places[row]], sizeof(Line));
        return {std::move(outputs_), used == 0, std::move(last)};
    }

private:
    // It has taken `done` planes to its last step, or SIZE_MAX when it is over. Those from `used` on are zero.
    struct Stretch {
        size_t done = 0, used = 0;
    };

    void fail() {
        const std::lock_guard<std::mutex> held(mutex_);
        if (!failure_) failure_ = std::current_exception();
        changed_.notify_all();
    }

    void help(size_t thread) {
        try {
            work(thread, nullptr);
        } catch (...) {
            fail();
        }
    }

    // Waits until the stretch has left the plane. Returns whether that plane or a higher one may be non-zero.
    bool wait_for(const Stretch& stretch, size_t plane, const Poll* poll) {
        for (;;) {
            if (poll) (*poll)(reached_);
            std::unique_lock<std::mutex> held(mutex_);
            if (failure_) throw std::runtime_error("stopped");
            if (stretch.done > plane) return stretch.done != SIZE_MAX || stretch.used > plane;
            changed_.wait_for(held, std::chrono::milliseconds(50));
        }
    }

    Plane& plane(size_t index) {
        const std::lock_guard<std::mutex> held(mutex_);
        const size_t cells = 2 * threads_ * program_.slots + (index + 1) * (size_ + q_.size());
        if (cells * sizeof(Line) + program_.bytes() > memory_) throw Exceeded("memory");
        if (index == planes_.size()) planes_.emplace_back(size_);
        return planes_[index];
    }

    void work(size_t thread, const Poll* poll) {
        Plane x(program_.slots), y(program_.slots);
        std::vector<i32> carries(stride_ * program_.sums);  // zero again whenever a stretch is over
        for (size_t s = thread; s < stretches_.size(); s += threads_) {
            const size_t begin = s * stride_, end = std::min(begin + stride_, q_.size());
            if (poll) reached_ = begin;  // only the calling thread polls
            std::vector<std::vector<i32>> limbs;
            size_t longest = 0, used = 0;
            for (size_t k = begin; k < end; ++k) {
                limbs.push_back(q_.balanced(k, kLimbBits));
                longest = std::max(longest, limbs.back().size());
            }
            bool carrying = false;
            for (size_t c = 0;; ++c) {
                const bool inherited = wait_for(s == 0 ? nothing_ : stretches_[s - 1], c, poll);
                if (!inherited && !carrying && c * kPlaneLimbs >= longest) break;
                Plane& kept = plane(c);
                std::ranges::copy(kept, x.begin());
                carrying = false;
                for (size_t k = begin; k < end; ++k) {
                    limbs[k - begin].resize(std::max(longest, (c + 1) * kPlaneLimbs));
                    std::memcpy(&x[size_], &limbs[k - begin][c * kPlaneLimbs], sizeof(Line));
                    const Carrying finish(&carries[(k - begin) * program_.sums]);
                    carrying |= step(program_, x.data(), y.data(), finish).carried();
                    x.swap(y);
                    outputs_[k].resize((c + 1) * kPlaneLimbs);
                    std::memcpy(&outputs_[k][c * kPlaneLimbs], &x[size_], sizeof(Line));
                }
                std::copy_n(x.begin(), size_, kept.begin());
                for (size_t row = 0; row < size_ && used <= c; ++row)
                    if (!is_zero(either(x[row].halves()[0], x[row].halves()[1]))) used = c + 1;
                publish(s, {c + 1, used});
            }
            publish(s, {SIZE_MAX, used});
        }
    }

    void publish(size_t s, Stretch progress) {
        const std::lock_guard<std::mutex> held(mutex_);
        stretches_[s] = progress;
        changed_.notify_all();
    }

    const Program program_;
    const Integers& q_;
    const size_t size_, memory_, stride_;
    Stretch nothing_{SIZE_MAX, 0};
    size_t threads_ = 1, reached_ = 0;
    std::vector<Stretch> stretches_;
    std::deque<Plane> planes_;
    std::vector<std::vector<i32>> outputs_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::exception_ptr failure_;
};

inline ExactRun run_exact(const System& system, const Integers& q, const Integers* first, size_t jobs, size_t memory,
                          const Poll& poll) {
    return ExactIteration(system, q, memory).run(first, jobs, poll);
}
