// Sums that several rows of a matrix have in common, up to a factor.
//
// The rows  a + 2b + c + d  and  3a + 6b + 3c + e  share  s = a + 2b + c,  and become  s + d  and  3s + e.
// A transition chooses a term for each copy, and states that differ in one copy choose alike for the others.
// So the matrices here are full of such sums, and shrink to a half or a quarter.
#pragma once

#include "terms.hpp"

namespace sterngf {

// `forms` are the rows of a square matrix, each of total size below kSmallForm. The result has the same rows,
// and after them the shared sums: a column from forms.size() on stands for the form with that number.
// A greedy search finds them, and they are multiplied out again and compared before they are returned.
std::vector<Form> share_sums(const std::vector<Form>& forms, const Poll& poll);

// Whether `shared` multiplies out to `forms`, term by term.
bool multiplies_out(const std::vector<Form>& shared, const std::vector<Form>& forms);

}  // namespace sterngf
