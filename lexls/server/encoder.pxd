cimport cython

cdef bint COMPILED
cdef int LF, CR, COMMA, ZERO


@cython.final
cdef class Encoder:
    cdef int _two, _three, _four, _last_line, _last_column
    cdef Py_ssize_t _count
    cdef int[::1] _data
    cdef object data
    cdef public int line, column

    @cython.locals(size=Py_ssize_t, position=Py_ssize_t, token=Py_ssize_t, end=Py_ssize_t,
                   style=Py_ssize_t, start=int, code=int, previous=int)
    cpdef encode(self, str text, Py_ssize_t origin, const int[::1] ends, const int[::1] kinds,
                 const int[::1] styles)

    cdef inline int _width(self, int code) noexcept

    @cython.locals(index=Py_ssize_t)
    cdef inline int _piece(self, int start, int style, int modifiers) except -1


@cython.locals(digits=cython.uchar[::1], at=Py_ssize_t, index=Py_ssize_t, value=cython.uint)
cpdef bytes decimals(const int[::1] values)

@cython.locals(position=Py_ssize_t, size=Py_ssize_t, code=int)
cpdef Py_ssize_t offset_of_line(str text, Py_ssize_t line) except -1
