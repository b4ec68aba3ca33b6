"""The `Spec` model that every dialect produces, and the native syntax for it."""
