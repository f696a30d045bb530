"""A small recurrent network that tags and parses, and the lexicon that lemmatises for it."""
