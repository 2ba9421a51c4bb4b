package nr

// SymbolsPerSlot is the length of a slot with the normal cyclic prefix.
const SymbolsPerSlot = 14
