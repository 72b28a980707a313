using System.Runtime.InteropServices;

namespace MetaFFI.Idl.Dotnet.Memory;

/// <summary>
/// Linux can back memory with 2 MB pages. First touching ordinary pages is the largest cost of a run, above all in a
/// virtual machine. Where there are none to be had, the hint does nothing.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int ReadWrite = 0x3;
    private const int PrivateAnonymous = 0x22;
    private const int UseHugePages = 14;
    private const int CollapseToHugePages = 25;

    public static bool AreSupported => OperatingSystem.IsLinux();

    public static nuint RoundUp(nuint length) => (length + Size - 1) & ~(nuint)(Size - 1);

    /// <summary>A mapping of its own, outside the host's heap. The kernel aligns one that is whole huge pages.</summary>
    public static byte* Allocate(nuint length)
    {
        byte* block = Map(null, RoundUp(length), ReadWrite, PrivateAnonymous, -1, 0);
        if ((nint)block == -1)
        {
            throw new InsufficientMemoryException();
        }

        Prefer(block, RoundUp(length));
        return block;
    }

    public static void Free(byte* block, nuint length) => _ = Unmap(block, RoundUp(length));

    public static void Prefer(byte* block, nuint length) => Advise(block, length, UseHugePages);

    /// <summary>For a block from <c>malloc</c>, whose header has already made its first page a small one.</summary>
    public static void ConvertFirstPage(byte* block) => Advise(block, Size, CollapseToHugePages);

    private static void Advise(byte* block, nuint length, int advice)
    {
        nuint offset = (nuint)block % (nuint)Environment.SystemPageSize;
        _ = AreSupported ? AdviseKernel(block - offset, length + offset, advice) : 0;
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial byte* Map(byte* address, nuint length, int protection, int flags, int descriptor, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(byte* address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int AdviseKernel(byte* address, nuint length, int advice);
}
