// The spectral radius of a matrix without negative entries. analysis/perron.py has the mathematics.
#pragma once

#include "sparse.hpp"

namespace sterngf {

// The matrix without the entries between different strongly connected components.
class Perron {
public:
    Perron(const MatrixView& matrix, size_t jobs);

    const std::vector<i32>& components() const { return components_; }

    // A guess at each component's positive eigenvector, and the steps that it took. It proves nothing.
    std::pair<std::vector<double>, size_t> guess(std::span<const double> table, size_t most,
                                                 const Poll& poll) const;

    // The exact product with numbers of `width` words each, lowest first. The results must fit that width.
    std::vector<u64> times(std::span<const u64> table, std::span<const u64> vector, size_t width,
                           const Poll& poll) const;

private:
    void find_components();

    // Calls visit(column, weight) for the row's entries.
    template <class Visit>
    void each_entry(size_t row, const Visit& visit) const;

    template <class Work>
    void each_row(const Poll& poll, size_t step, const Work& work) const;

    ByRow rows_;
    const size_t size_;
    const size_t jobs_;
    std::vector<i32> components_;
    Matrix within_;  // the entries that rows_ shows, if there are several components
    size_t count_ = 0;
};

}  // namespace sterngf
