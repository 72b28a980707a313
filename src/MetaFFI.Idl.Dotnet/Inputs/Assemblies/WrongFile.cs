using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Memory;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>Says what a file is when it is not an assembly, and what to pass instead.</summary>
internal static class WrongFile
{
    private const string PassInstead = "pass a .NET assembly (.dll), a .nupkg or a folder";

    /// <summary>Every app host holds this marker, after the offset of its single-file bundle or a zero.</summary>
    private static ReadOnlySpan<byte> BundleMarker =>
        [0x8B, 0x12, 0x02, 0xB9, 0x6A, 0x61, 0x20, 0x38, 0x72, 0x7B, 0x93, 0x02, 0x14, 0xD7, 0xA0, 0x32];

    public static string Explain(InputFile file, FileKind kind) => kind switch
    {
        FileKind.Empty => $"the file is empty; {PassInstead}",
        FileKind.TruncatedHeader => "the file is truncated or damaged: it ends before its PE header does",
        FileKind.LfsPointer => "this is a Git LFS pointer, not the file itself; fetch it with 'git lfs pull'",
        FileKind.SourceCode =>
            "this is source code (C# or another language), not an assembly; build it first with 'dotnet build' and pass the .dll",
        FileKind.Project => "this is a project or solution file; build it first with 'dotnet build' and pass the .dll",
        FileKind.Text => $"this is a text file, not a .NET assembly; {PassInstead} (source code needs a build first)",
        FileKind.AndroidCompressed =>
            "this is an Android app's LZ4-compressed assembly (XALZ) or its store of them; pass the .dll from the app's build folder",
        FileKind.Webcil => "this is an assembly in Blazor's Webcil wrapper; pass the .dll from the app's build folder",
        FileKind.Archive => "this is an archive, not a .NET assembly",
        _ when kind.IsNative() => ExplainNative(file, kind),
        _ => $"this is not a .NET assembly or a package; {PassInstead}",
    };

    private static string ExplainNative(InputFile file, FileKind kind)
    {
        string format = kind switch { FileKind.NativeElf => "ELF", FileKind.NativeMachO => "Mach-O", _ => "Windows PE" };
        if (IsBundle(file))
        {
            return $"this is a single-file bundle (native {format}); pass the .dll from its build folder, or publish without "
                + "PublishSingleFile";
        }

        string assemblyName = (file.Name.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) ? file.Name[..^4] : file.Name) + ".dll";
        return file.Beside(assemblyName) is { } assembly && assembly.Read(FileKinds.Detect) == FileKind.Managed
            ? $"this is a native app host ({format}) with no metadata; pass {assembly.Path} instead"
            : $"this is a native library or program ({format}) with no .NET metadata; {PassInstead}";
    }

    private static bool IsBundle(InputFile file)
    {
        // The marker is in the host's own data, which is small; what follows may be huge.
        using NativeBuffer host = file.Read(stream => NativeBuffer.Read(stream, (int)Math.Min(stream.Length, 32 << 20)));
        int marker = host.GetSpan().IndexOf(BundleMarker);
        return marker >= sizeof(long) && host.GetSpan()[(marker - sizeof(long))..marker].ContainsAnyExcept((byte)0);
    }
}
