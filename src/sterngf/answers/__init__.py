"""What can be asked of an array. The library's `Array` and the command both delegate to this package."""
