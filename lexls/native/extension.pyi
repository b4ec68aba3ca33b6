from lexls.machine.python.scanner import Scanner as Scanner

BEST_VECTOR_LEVEL: int
