def greet(name):
# <- keyword
#   ^^^^^ function
    return f"{name!r:>{width}} {row["key"]}"
#   ^ as INDENT
#             ^^^^ variable
#                      ^^^^^ variable
#                                    ^^^ string
match = 1_000
# <- as DEDENT
# <- not keyword
#       ^^^^^ number as NUMBER
