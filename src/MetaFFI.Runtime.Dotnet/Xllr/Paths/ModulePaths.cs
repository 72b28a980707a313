using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Reads a module path as MetaFFI gives it: in bytes, and with <c>;</c> between the parts of one module.</summary>
internal static class ModulePaths
{
    private static Spelling? s_last;

    /// <summary>A stub names its module thousands of times in a row.</summary>
    public static Module Open(ReadOnlySpan<byte> utf8Path)
    {
        if (s_last is { } last && utf8Path.SequenceEqual(last.Bytes) && last.IsCurrent)
        {
            return last.Module;
        }

        string text = Utf8.IsValid(utf8Path) ? Encoding.UTF8.GetString(utf8Path) : DecodeOther(utf8Path);
        string[] parts = Path.Exists(text) ? [] : text.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string[] paths = parts.Length == 0 ? [text] : parts;
        bool isRelative = Array.Exists(paths, path => !Path.IsPathFullyQualified(path) && Path.Exists(path));
        Module module = Modules.Open(paths);
        s_last = new Spelling(utf8Path.ToArray(), isRelative ? Environment.CurrentDirectory : null, module);
        return module;
    }

    /// <summary>Apart, so that the usual start does not load the extractor's assembly.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string DecodeOther(ReadOnlySpan<byte> path) =>
        Idl.Dotnet.Inputs.Files.UserPaths.Decode(path)
        ?? throw new CallException($"{Encoding.UTF8.GetString(path)}: the module path is not valid UTF-8");

    private sealed record Spelling(byte[] Bytes, string? Folder, Module Module)
    {
        public bool IsCurrent => Folder is null || Folder == Environment.CurrentDirectory;
    }
}
