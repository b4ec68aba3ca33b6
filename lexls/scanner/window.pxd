cimport cython

cdef int LABEL, CRLF_TAIL, CHECKPOINT


@cython.final
cdef class _Search:
    cdef Py_ssize_t row
    cdef bytearray fits
    cdef dict known


@cython.final
cdef class Window:
    cdef readonly str text
    cdef const unsigned short[::1] _classes
    cdef const int[::1] _moves, _emits
    cdef int _width
    cdef dict _searches
    cdef list _tails
    cdef public long long steps

    @cython.locals(search=_Search, best=Py_ssize_t, row=Py_ssize_t, position=Py_ssize_t,
                   trail=list, is_long=bint, fits=bint)
    cpdef Py_ssize_t split(
        self, Py_ssize_t left, Py_ssize_t right, Py_ssize_t start, Py_ssize_t end
    ) except -2

    cdef inline bint _is_row(self, Py_ssize_t row) noexcept

    @cython.locals(fits=bytearray, symbol=int, empty_fits=bint)
    cdef _mark_right(self, _Search search, Py_ssize_t start, Py_ssize_t end)

    cdef list _crlf_tails(self)
