// The classes of sterngf._core that step a vector or a row: conversions only.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "dense.hpp"
#include "perron.hpp"
#include "python.hpp"
#include "residues.hpp"

namespace sterngf {
namespace {

// It reads the system in place, so it holds on to the buffers.
struct HeldPerron {
    SystemBuffers buffers;
    Perron perron;

    HeldPerron(nb::handle system, size_t jobs) : buffers(system), perron(buffers.view, jobs) {}
};

void bind_perron(nb::module_& module) {
    nb::class_<HeldPerron>(module, "Perron")
        .def(nb::init<nb::handle, size_t>())
        .def("components", [](const HeldPerron& held) { return held.perron.components(); })
        .def("guess",
             [](const HeldPerron& held, const std::vector<double>& table, size_t most, nb::handle tick) {
                 return without_gil([&] { return held.perron.guess(table, most, poller(tick)); });
             })
        .def("times",
             [](const HeldPerron& held, const std::vector<u64>& table, nb::handle vector, size_t width) {
                 const Buffer<u64> words(vector);
                 const std::vector<u64> image =
                     without_gil([&] { return held.perron.times(table, words.items(), width, poller()); });
                 return nb::bytes(image.data(), image.size() * sizeof(u64));
             });
}

template <class Word, class Sum>
void bind_residues(nb::module_& module, const char* name) {
    using Bound = Residues<Word, Sum>;
    using Vector = std::vector<Word>;
    nb::class_<Bound>(module, name)
        .def(
            "__init__",
            [](Bound* self, nb::handle system, const Vector& table, const Vector& start, const Vector& output,
               Word modulus) { new (self) Bound(SystemBuffers(system).view, table, start, output, modulus); })
        .def("more", [](Bound& self, size_t count, size_t jobs, nb::handle tick) {
            return without_gil([&] { return self.more(count, jobs, poller(tick)); });
        });
}

// Equal words mostly become one object. `recent` has the last integer made for each residue modulo its
// length, which is a power of two.
nb::list shared_integers(nb::handle words, const nb::list& recent) {
    const Buffer<i64> buffer(words);
    const size_t mask = recent.size() - 1;
    nb::list result;
    for (const i64 word : buffer.items()) {
        auto known = recent[static_cast<size_t>(word) & mask];
        if (nb::cast<i64>(known) != word) {
            known = nb::int_(word);
        }
        result.append(known);
    }
    return result;
}

void bind_dense(nb::module_& module) {
    module.def("shared_integers", shared_integers);
    nb::class_<DenseRow>(module, "DenseRow")
        .def(nb::init<>())
        .def("__len__", &DenseRow::size)
        .def("entry_bytes", &DenseRow::entry_bytes)
        .def("multiply",
             [](DenseRow& row, const std::vector<DenseRow::Factor>& factors, size_t jobs, nb::handle tick) {
                 without_gil([&] { row.multiply(factors, jobs, poller(tick)); });
             })
        .def("entries", [](const DenseRow& row, size_t begin, size_t end) {
            const std::vector<char> bytes = row.entries(begin, end);
            return nb::bytes(bytes.data(), bytes.size());
        });
}

}  // namespace

void bind_stepping(nb::module_& module) {
    bind_perron(module);
    bind_residues<u32, u64>(module, "ShortResidues");
    bind_residues<u64, u128>(module, "LongResidues");
    bind_dense(module);
}

}  // namespace sterngf
