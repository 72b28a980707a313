using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Hosting;

/// <summary>Python's global lock, held by this thread until it is disposed of.</summary>
internal readonly unsafe struct PythonLock(int state) : IDisposable
{
    /// <exception cref="HostExitingException">Python takes no more calls.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PythonLock Take() => Shim.Services.EnterPython() is var state and >= 0 ? new(state) : throw new HostExitingException();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dispose() => Shim.Services.LeavePython(state);
}
