cimport cython

cdef int EDGE, LABEL, END, NEWLINE, CRLF_TAIL, NO_MATCH, ASK
cdef int CHECKPOINT, SLOTS, STATE, MATCHED, KIND, NEXT_STATE, NEXT_START, HEAD, SLOT_SIZE


@cython.final
cdef class Kernel:
    cdef object _machine, _guard_holds
    cdef const int[::1] _moves, _emits, _pages
    cdef const unsigned short[::1] _classes
    cdef unsigned short[::1] _window
    cdef int[::1] _steps, _ends, _kinds, _notes
    cdef dict _memo
    cdef int _width, _first_guarded, _start, _hidden, _next_hidden
    cdef Py_ssize_t _grace, _reread_until
    cdef readonly object window, ends, kinds, notes
    cdef readonly int state, label
    cdef readonly bint final
    cdef readonly Py_ssize_t limit, end, reach
    cdef public Py_ssize_t position, overread, count, note_count, offset
    cdef public long long steps

    @cython.locals(size=Py_ssize_t, index=Py_ssize_t, character=Py_UCS4, code=cython.uint,
                   window=cython.ushort[::1], pages="const int[::1]",
                   classes="const unsigned short[::1]")
    cpdef load(self, str text, bint final)

    @cython.locals(window=cython.ushort[::1])
    cpdef set_limit(self, Py_ssize_t limit, bint final)

    cpdef set_state(self, int state)

    @cython.locals(slot=Py_ssize_t, end=Py_ssize_t)
    cpdef bint run(self, Py_ssize_t stop) except -1

    @cython.locals(moves="const int[::1]", emits="const int[::1]", window=cython.ushort[::1],
                   ends=cython.int[::1], kinds=cython.int[::1], count=Py_ssize_t,
                   offset=Py_ssize_t, position=Py_ssize_t, row=Py_ssize_t, target=Py_ssize_t,
                   cell=Py_ssize_t, kind=int)
    cdef bint _sweep(self, Py_ssize_t stop) except -1

    @cython.locals(row=Py_ssize_t, cell=Py_ssize_t, position=Py_ssize_t, end=Py_ssize_t,
                   label=int, trail=list, known=tuple)
    cpdef int match(self, Py_ssize_t start) except -1

    @cython.locals(reach=Py_ssize_t)
    cpdef Py_ssize_t search(self, Py_ssize_t start) except -1

    @cython.locals(position=Py_ssize_t)
    cdef inline Py_ssize_t _head_end(self, Py_ssize_t row, Py_ssize_t start, Py_ssize_t end) noexcept

    cpdef emit(self, Py_ssize_t end, int kind, int state, Py_ssize_t reach)

    cdef inline void _store(self, Py_ssize_t end, int kind, int state, Py_ssize_t reach) noexcept

    cdef inline void _append(self, Py_ssize_t end, int kind) noexcept

    @cython.locals(index=Py_ssize_t)
    cdef inline void _note(self, Py_ssize_t end, int state, Py_ssize_t reach) noexcept

    cdef inline void _note_overread(self, Py_ssize_t end, Py_ssize_t reach) noexcept

    @cython.locals(at_line_start=bint)
    cdef inline Py_ssize_t _first_row(self, Py_ssize_t position) noexcept

    @cython.locals(verdict=int)
    cdef inline bint _accepts(self, int label, Py_ssize_t start, Py_ssize_t end) except -1

    @cython.locals(slot=Py_ssize_t)
    cdef inline Py_ssize_t _slot(self, int label) except -1

    @cython.locals(index=Py_ssize_t)
    cdef _learn(self, Py_ssize_t slot, int label)

    cdef _reserve(self, Py_ssize_t tokens)
