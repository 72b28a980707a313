using System.Buffers;

namespace MetaFFI.Idl.Dotnet.Text;

internal enum XmlToken : byte
{
    Start,
    End,
    Text,
    CData,
}

/// <summary>
/// Splits UTF-8 XML into tags and text, in place and from any offset, so that one comment of a large file can be read
/// alone; <c>XmlReader</c> can only read a file through. Declarations are skipped: no DTD is ever processed.
/// </summary>
internal ref struct XmlTokenizer(ReadOnlySpan<byte> xml)
{
    private static readonly SearchValues<byte> NameEnds = SearchValues.Create(" \t\r\n/><"u8);
    private static readonly SearchValues<byte> TagStops = SearchValues.Create("\"'><"u8);

    private ReadOnlySpan<byte> _rest = xml;
    private ReadOnlySpan<byte> _attributes;

    public XmlToken Token { get; private set; }

    /// <summary>The name of a tag, or the text with its references still in it.</summary>
    public ReadOnlySpan<byte> Value { get; private set; }

    /// <summary>A start tag that is its own end.</summary>
    public bool IsEmptyElement { get; private set; }

    public readonly int Remaining => _rest.Length;

    public readonly ReadOnlySpan<byte> Attributes => _attributes;

    private static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    /// <summary>The raw value of an attribute; empty where there is none.</summary>
    public static ReadOnlySpan<byte> FindAttribute(ReadOnlySpan<byte> attributes, scoped ReadOnlySpan<byte> name)
    {
        while (attributes.IndexOf((byte)'=') is var equals and >= 0)
        {
            ReadOnlySpan<byte> quoted = attributes[(equals + 1)..].TrimStart(Space);
            int length = quoted is [(byte)'"' or (byte)'\'', ..] ? quoted[1..].IndexOf(quoted[0]) : -1;
            if (length < 0)
            {
                throw new MalformedXmlException("an attribute's value is not in quotes");
            }

            if (attributes[..equals].Trim(Space).SequenceEqual(name))
            {
                return quoted.Slice(1, length);
            }

            attributes = quoted[(length + 2)..];
        }

        return [];
    }

    /// <summary>The length of the comment, CDATA section or declaration that <paramref name="xml"/> starts with.</summary>
    public static int LengthOfSpecial(ReadOnlySpan<byte> xml)
    {
        ReadOnlySpan<byte> end = xml.StartsWith("<!--"u8)
            ? "-->"u8
            : xml.StartsWith("<![CDATA["u8)
            ? "]]>"u8
            : xml.StartsWith("<?"u8)
            ? "?>"u8
            : ">"u8;
        int at = xml[2..].IndexOf(end);
        return at >= 0 ? 2 + at + end.Length : throw new MalformedXmlException("a comment or CDATA section does not end");
    }

    public readonly bool IsStart(scoped ReadOnlySpan<byte> name) => Token == XmlToken.Start && Value.SequenceEqual(name);

    public readonly ReadOnlySpan<byte> RawAttribute(scoped ReadOnlySpan<byte> name) => FindAttribute(_attributes, name);

    public readonly string? Attribute(scoped ReadOnlySpan<byte> name) =>
        RawAttribute(name) is { IsEmpty: false } raw ? XmlText.Decode(raw) : null;

    public bool Read()
    {
        while (_rest is [(byte)'<', (byte)'!' or (byte)'?', ..])
        {
            ReadOnlySpan<byte> special = Take(LengthOfSpecial(_rest));
            if (special.StartsWith("<![CDATA["u8))
            {
                Token = XmlToken.CData;
                Value = special[9..^3];
                return true;
            }
        }

        if (_rest.IsEmpty)
        {
            return false;
        }

        if (_rest[0] == '<')
        {
            ReadTag();
        }
        else
        {
            Token = XmlToken.Text;
            Value = Take(_rest.IndexOf((byte)'<') is var length and >= 0 ? length : _rest.Length);
        }

        return true;
    }

    private void ReadTag()
    {
        Token = _rest is [_, (byte)'/', ..] ? XmlToken.End : XmlToken.Start;
        Take(Token == XmlToken.End ? 2 : 1);
        int nameLength = _rest.IndexOfAny(NameEnds);
        Value = nameLength > 0 ? Take(nameLength) : throw new MalformedXmlException("a '<' starts no tag");

        int length = 0;
        while (_rest[length..] is not [(byte)'>', ..])
        {
            int step = StepInTag(_rest[length..]);
            length += step > 0 ? step : throw new MalformedXmlException("a tag does not end");
        }

        _attributes = Take(length + 1)[..^1];
        IsEmptyElement = _attributes is [.., (byte)'/'];
    }

    /// <summary>To the next stop, or over a quoted value, which may hold a '>'. Not positive where the tag is broken.</summary>
    private static int StepInTag(ReadOnlySpan<byte> ahead)
    {
        if (ahead is not [(byte)'"' or (byte)'\'', ..])
        {
            return ahead.IndexOfAny(TagStops);
        }

        int close = ahead[1..].IndexOf(ahead[0]);
        return close < 0 ? -1 : close + 2;
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }
}
