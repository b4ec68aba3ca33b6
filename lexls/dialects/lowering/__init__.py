"""Works out what each action does, by following its code with symbols in place of values.

Following an action gives a tree of decisions with an `Outcome` at each leaf. A test on the lexeme,
the state or a tracked variable stays in the tree. Any other is a doubt, and is settled by a guess.
"""
