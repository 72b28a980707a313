using System.Runtime.CompilerServices;

// Only without marshalling are calls to and from C compiled ahead of time.
[assembly: DisableRuntimeMarshalling]
