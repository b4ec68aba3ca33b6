cimport cython

from lexls.scanner.arrays cimport classify

cdef int EDGE, LABEL, END, NEWLINE, CRLF_TAIL, NO_MATCH, ASK
cdef bint _COMPILED
cdef int LONGEST_SCRIPTED, CHECKPOINT, SLOTS, STATE, MATCHED, KIND, NEXT_STATE, NEXT_START, HEAD, SLOT_SIZE


@cython.final
cdef class Kernel:
    cdef object _machine, _guard_holds
    cdef const int[::1] _moves, _emits, _pages
    cdef const unsigned short[::1] _classes
    cdef unsigned short[::1] _window
    cdef int[::1] _steps, _ends, _kinds, _notes
    cdef dict _memo
    cdef readonly dict scripts
    cdef str _text, _symbols
    cdef object _class_of, _skips
    cdef int _width, _first_guarded, _start, _covered, _next_covered
    cdef Py_ssize_t _grace, _reread_until
    cdef readonly object window, ends, kinds, notes
    cdef readonly int state, label
    cdef readonly bint final
    cdef readonly Py_ssize_t limit, end, reach
    cdef public Py_ssize_t position, overread, count, note_count, offset, hidden, idle_at
    cdef public int idle_from
    cdef public long long steps

    cpdef load(self, str text, bint final)

    @cython.locals(window=cython.ushort[::1])
    cpdef set_limit(self, Py_ssize_t limit, bint final)

    cpdef set_state(self, int state)

    @cython.locals(slot=Py_ssize_t, end=Py_ssize_t)
    cpdef bint run(self, Py_ssize_t stop) except -1

    @cython.locals(count=Py_ssize_t, offset=Py_ssize_t, position=Py_ssize_t, row=Py_ssize_t,
                   target=Py_ssize_t, cell=Py_ssize_t, kind=int, compiled=bint,
                   moves="const int[::1]", emits="const int[::1]", window=cython.ushort[::1],
                   ends=cython.int[::1], kinds=cython.int[::1])
    cdef bint _sweep(self, Py_ssize_t stop) except -1

    cdef inline Py_ssize_t _skip(self, Py_ssize_t row, Py_ssize_t position) except -1

    @cython.locals(row=Py_ssize_t, cell=Py_ssize_t, position=Py_ssize_t, end=Py_ssize_t,
                   label=int, is_certain=bint, trail=list, known=tuple)
    cpdef int match(self, Py_ssize_t start) except -1

    @cython.locals(reach=Py_ssize_t)
    cpdef Py_ssize_t search(self, Py_ssize_t start) except -1

    @cython.locals(position=Py_ssize_t)
    cdef inline Py_ssize_t _head_end(self, Py_ssize_t row, Py_ssize_t start, Py_ssize_t end) noexcept

    cpdef match_key(self, int label, Py_ssize_t start, Py_ssize_t end)

    cpdef Py_ssize_t last_end(self) noexcept

    @cython.locals(start=Py_ssize_t, script=tuple, index=Py_ssize_t, end=Py_ssize_t, hidden=int)
    cdef bint _replay(self, Py_ssize_t stop) except -1

    cpdef emit(self, Py_ssize_t end, int kind, int state, Py_ssize_t reach)

    cdef inline int _store(self, Py_ssize_t end, int kind, int state, Py_ssize_t reach) except -1

    cdef inline void _append(self, Py_ssize_t end, int kind) noexcept

    @cython.locals(index=Py_ssize_t)
    cdef inline int _note(self, Py_ssize_t end, int state, Py_ssize_t reach) except -1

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
