using System.Text;
using MetaFFI.Idl.Dotnet.Memory;

namespace MetaFFI.Idl.Dotnet.Text;

/// <summary>The one place where text files are decoded (XML 1.0, appendix F).</summary>
internal static class TextEncoding
{
    /// <summary>UTF-8 without a byte order mark. Where the file is that already, it is not copied.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> file)
    {
        (Encoding? encoding, int mark) = file.Span switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Declared(file.Span), 0),
        };
        if (encoding is null)
        {
            return file[mark..];
        }

        using Stream utf8 = Encoding.CreateTranscodingStream(
            new PinnedStream(file[mark..].Pin(), file.Length - mark, owner: null), encoding, Encoding.UTF8);
        var converted = new MemoryStream(file.Length);
        utf8.CopyTo(converted);
        return converted.GetBuffer().AsMemory(0, (int)converted.Length);
    }

    /// <summary>Null for UTF-8. A declaration that could be read as ASCII and says UTF-16 was saved again by some tool as UTF-8.</summary>
    private static Encoding? Declared(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<byte> head = file[..Math.Min(file.Length, 200)].TrimStart(" \t\r\n"u8);
        int end = head.IndexOf("?>"u8);
        if (!head.StartsWith("<?xml "u8) || end < 0
            || XmlTokenizer.FindAttribute(head[5..end], "encoding"u8) is not { IsEmpty: false } declared)
        {
            return null;
        }

        string name = Encoding.ASCII.GetString(declared).ToLowerInvariant();
        return name switch
        {
            "utf-8" or "utf8" or "utf-16" or "unicode" or "us-ascii" or "ascii" => null,
            "iso-8859-1" or "latin1" => Encoding.Latin1,
            _ =>
                CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? throw new MalformedXmlException($"it declares the unknown encoding '{name}'"),
        };
    }
}
