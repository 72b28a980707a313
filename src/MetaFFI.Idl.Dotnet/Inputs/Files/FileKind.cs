using System.Buffers.Binary;
using System.Text;

namespace MetaFFI.Idl.Dotnet.Inputs.Files;

internal enum FileKind
{
    Managed,
    Archive,
    NativeWindows,
    NativeElf,
    NativeMachO,
    AndroidCompressed,
    Webcil,
    TruncatedHeader,
    Empty,
    LfsPointer,
    SourceCode,
    Project,
    Text,
    Unknown,
}

/// <summary>Knows a file by its content.</summary>
internal static class FileKinds
{
    private const int HeadBytes = 4096;

    /// <summary>The CLI header is the fifteenth of the eight-byte data directories (ECMA-335 II.25.2.3.3).</summary>
    private const int CliDirectory = 14;

    public static bool IsNative(this FileKind kind) => kind is FileKind.NativeWindows or FileKind.NativeElf or FileKind.NativeMachO;

    public static FileKind Detect(Stream stream)
    {
        byte[] head = ReadAt(stream, 0, HeadBytes);
        return head switch
        {
            [] => FileKind.Empty,
            [(byte)'M', (byte)'Z', ..] => DetectPortableExecutable(stream, head),
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => FileKind.Archive,
            _ when head.StartsWith("XALZ"u8) || head.StartsWith("XABA"u8) => FileKind.AndroidCompressed,
            _ when head.StartsWith("WbIL"u8) || (head.StartsWith("\0asm"u8) && head.IndexOf("WbIL"u8) > 0) => FileKind.Webcil,
            [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] => FileKind.NativeElf,
            [0xCE or 0xCF, 0xFA, 0xED, 0xFE, ..] or [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, < 32, ..] => FileKind.NativeMachO,
            [0xFF, 0xFE, ..] => DetectText(Encoding.Unicode.GetString(head)),
            [0xFE, 0xFF, ..] => DetectText(Encoding.BigEndianUnicode.GetString(head)),
            _ => head.Contains((byte)0) ? FileKind.Unknown : DetectText(Encoding.UTF8.GetString(head)),
        };
    }

    private static FileKind DetectPortableExecutable(Stream stream, byte[] head)
    {
        if (head.Length < 0x40)
        {
            return FileKind.TruncatedHeader;
        }

        byte[] header = ReadAt(stream, BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(0x3C)), 264);
        int directories = header.Length > 26 && header[25] == 2 ? 24 + 112 : 24 + 96;
        if (header.Length < directories + ((CliDirectory + 1) * 8))
        {
            return FileKind.TruncatedHeader;
        }

        if (!header.StartsWith("PE\0\0"u8))
        {
            // Not native either: reading it as an assembly says what is wrong.
            return FileKind.Managed;
        }

        bool hasCliHeader = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(directories - 4)) > CliDirectory
            && BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(directories + (CliDirectory * 8))) != 0;
        return hasCliHeader ? FileKind.Managed : FileKind.NativeWindows;
    }

    private static FileKind DetectText(string text)
    {
        string[] sourceMarks = [
            "using ", "namespace ", "class ", "struct ", "interface ", "enum ", "record ", "public ", "Imports ", "Module ", "Console."];
        return text switch
        {
            _ when text.StartsWith("version https://git-lfs", StringComparison.Ordinal) => FileKind.LfsPointer,
            _ when text.Contains("<Project", StringComparison.Ordinal)
                || text.Contains("Visual Studio Solution File", StringComparison.Ordinal) => FileKind.Project,
            _ when text.TrimStart('\uFEFF', ' ', '\r', '\n') is not ['<' or '{', ..] && sourceMarks.Any(text.Contains) =>
                FileKind.SourceCode,
            _ => text.Any(c => char.IsControl(c) && !char.IsWhiteSpace(c)) ? FileKind.Unknown : FileKind.Text,
        };
    }

    private static byte[] ReadAt(Stream stream, long offset, int most)
    {
        byte[] bytes = new byte[Math.Clamp(stream.Length - offset, 0, most)];
        stream.Position = Math.Min(offset, stream.Length);
        stream.ReadExactly(bytes);
        return bytes;
    }
}
