cimport cython

@cython.locals(index=Py_ssize_t, character=Py_UCS4, code=cython.uint, previous=cython.uint)
cpdef classify(
    str text, const int[::1] pages, const unsigned short[::1] classes, unsigned short[::1] window
)

@cython.locals(index=Py_ssize_t)
cpdef void shift(int[::1] values, Py_ssize_t start, Py_ssize_t step, int amount) noexcept

@cython.locals(index=Py_ssize_t)
cpdef Py_ssize_t first_above(const int[::1] values, Py_ssize_t bound) noexcept

@cython.locals(index=Py_ssize_t)
cpdef Py_ssize_t last_at_most(const int[::1] values, Py_ssize_t before, Py_ssize_t bound) noexcept

@cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
cpdef Py_ssize_t notes_before(const int[::1] notes, Py_ssize_t token) noexcept

@cython.locals(index=Py_ssize_t, reach=Py_ssize_t)
cpdef Py_ssize_t furthest_reach(const int[::1] ends, const int[::1] notes) noexcept

@cython.locals(index=Py_ssize_t)
cpdef Py_ssize_t first_note_past(
    const int[::1] ends, const int[::1] notes, Py_ssize_t offset
) noexcept

@cython.locals(index=Py_ssize_t, previous=Py_ssize_t, end=Py_ssize_t, chosen=list, texts=list)
cpdef tuple lexemes(
    str text, Py_ssize_t start, const int[::1] ends, const int[::1] kinds, list labels
)
