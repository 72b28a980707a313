using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace MetaFFI.Idl.Dotnet.Text;

/// <summary>Decodes character data. Only the five predefined entities exist.</summary>
internal static class XmlText
{
    public static string Decode(ReadOnlySpan<byte> raw)
    {
        Span<char> text = raw.Length <= 256 ? stackalloc char[256] : new char[raw.Length];
        return new string(text[..Decode(raw, text, hasReferences: true)]);
    }

    /// <summary>Returns the length written, which is never more than that of <paramref name="raw"/>.</summary>
    public static int Decode(ReadOnlySpan<byte> raw, Span<char> text, bool hasReferences)
    {
        int length = 0;
        while (true)
        {
            int stop = hasReferences ? raw.IndexOfAny((byte)'&', (byte)0) : raw.IndexOf((byte)0);
            if (
                Utf8.ToUtf16(
                    stop < 0
                        ? raw
                        : raw[..stop], text[length..], out _, out int written, replaceInvalidSequences: false) != OperationStatus.Done)
            {
                throw new MalformedXmlException("it is not valid UTF-8, and the file declares no other encoding");
            }

            length += written;
            if (stop < 0)
            {
                return length;
            }

            raw = raw[stop..];
            int end = raw[..Math.Min(raw.Length, 16)].IndexOf((byte)';');
            if (raw[0] == 0 || end < 0)
            {
                throw new MalformedXmlException(raw[0] == 0 ? "it holds a NUL" : "an '&' starts no reference");
            }

            length += Reference(raw[1..end]).EncodeToUtf16(text[length..]);
            raw = raw[(end + 1)..];
        }
    }

    private static Rune Reference(ReadOnlySpan<byte> name)
    {
        int code = name switch
        {
            _ when name.SequenceEqual("lt"u8) => '<',
            _ when name.SequenceEqual("gt"u8) => '>',
            _ when name.SequenceEqual("amp"u8) => '&',
            _ when name.SequenceEqual("quot"u8) => '"',
            _ when name.SequenceEqual("apos"u8) => '\'',
            [(byte)'#', (byte)'x', .. var digits] => Number(digits, NumberStyles.AllowHexSpecifier),
            [(byte)'#', .. var digits] => Number(digits, NumberStyles.None),
            _ => 0,
        };
        return code != 0 && Rune.TryCreate(code, out Rune rune)
            ? rune
            : throw new MalformedXmlException($"'&{Encoding.UTF8.GetString(name)};' is not a character or a predefined entity");
    }

    private static int Number(ReadOnlySpan<byte> digits, NumberStyles style) =>
        int.TryParse(digits, style, CultureInfo.InvariantCulture, out int code) ? code : 0;
}
