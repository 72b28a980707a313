using System.Runtime.CompilerServices;

// Each signature is spelled into a stack buffer, which need not be cleared first.
[module: SkipLocalsInit]
