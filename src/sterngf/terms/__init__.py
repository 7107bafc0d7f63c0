"""The methods for exact terms. They only compute; `planning` says what each would cost, and chooses.

Each gives u(first), ..., u(last), where `first` is 0 or `last`.
"""
