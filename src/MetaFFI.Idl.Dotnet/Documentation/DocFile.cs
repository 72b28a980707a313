using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// An XML documentation file. Loading only notes where each member starts; a comment is rendered when it is asked
/// for, so private members cost nothing and damage in one comment spoils no other.
/// </summary>
internal sealed class DocFile : IDisposable
{
    /// <summary>After this many, the rest of the file is given up.</summary>
    private const int MostWarnings = 1000;

    private readonly string _name;
    private readonly List<string> _warnings = [];
    private readonly List<int> _starts = [];
    private readonly Dictionary<ReadOnlyMemory<byte>, int> _members = new(Utf8Comparer.Instance);
    private readonly NativeBuffer? _content;
    private readonly ReadOnlyMemory<byte> _xml;

    /// <summary>Never fails for what is in the file: it has warnings instead.</summary>
    public DocFile(InputFile file)
    {
        _name = file.Name;
        try
        {
            _content = file.ReadAll();
            _xml = TextEncoding.ToUtf8(_content.Memory);
            CheckRoot();
            IndexMembers();
        }
        catch (Exception error)
            when (error is ExtractionException or MalformedXmlException or LimitExceededException or OutOfMemoryException)
        {
            _warnings.Add(error switch
            {
                ExtractionException => error.Message,
                OutOfMemoryException => $"{_name}: not enough memory to read it",
                _ => $"{_name}: {error.Message}",
            });
        }

        _starts.Add(_xml.Length);
    }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>With a <paramref name="path"/>, only what that selects of it.</summary>
    public DocComment? Find(string documentationId, string? path, ModuleNotes notes)
    {
        int most = Encoding.UTF8.GetMaxByteCount(documentationId.Length);
        Span<byte> id = most <= 2048 ? stackalloc byte[most] : new byte[most];
        int length = Encoding.UTF8.GetBytes(documentationId, id);
        if (!_members.GetAlternateLookup<ReadOnlySpan<byte>>().TryGetValue(id[..length], out int index))
        {
            return null;
        }

        try
        {
            ReadOnlySpan<byte> member = _xml.Span[_starts[index].._starts[index + 1]];

            // Reading it whole first holds it to the limits.
            DocComment whole = CommentReader.Read(member);
            return path is null ? whole : CommentReader.Read(new DocPath(path).Select(member));
        }
        catch (Exception error) when (error is MalformedXmlException or LimitExceededException)
        {
            notes.Warn($"{_name}: the comment of {documentationId} was left out: {error.Message}");
            return null;
        }
    }

    public void Dispose() => _content?.Free();

    private void CheckRoot()
    {
        ReadOnlySpan<byte> xml = _xml.Span;
        var tokens = new XmlTokenizer(xml);
        while (tokens.Read() && tokens.Token == XmlToken.Text)
        {
        }

        // Some of Microsoft's packages wrap the document in a span.
        if (!tokens.IsStart("doc"u8) && !tokens.IsStart("span"u8))
        {
            throw new MalformedXmlException("it is not XML documentation: there is no <doc> element");
        }

        if (tokens.Attribute("redirect"u8) is not null)
        {
            throw new MalformedXmlException("it redirects to another file, which is not followed");
        }

        if (xml[..Math.Min(xml.Length, 4096)].IndexOf("<!DOCTYPE"u8) >= 0)
        {
            _warnings.Add($"{_name}: its DTD was ignored");
        }

        if (!tokens.IsEmptyElement && xml[Math.Max(0, xml.Length - 256)..].LastIndexOf("</doc"u8) < 0)
        {
            _warnings.Add($"{_name}: it is truncated or malformed: <doc> is not closed");
        }
    }

    private void IndexMembers()
    {
        ReadOnlySpan<byte> xml = _xml.Span;
        if (xml.Contains((byte)0))
        {
            _warnings.Add($"{_name}: it holds NUL bytes; comments with them were left out");
        }

        // A guess that is too low costs more than this pass does.
        _members.EnsureCapacity(Math.Min(xml.Count("</member>"u8), Math.Min(xml.Length / 64, Limits.CommentsPerFile)));
        int special = Next(xml, 0, "<!"u8);
        for (int at = Next(xml, 0, "<member"u8); at < xml.Length; at = Next(xml, at, "<member"u8))
        {
            // What looks like a member inside a comment or a CDATA section is not one.
            if (special < at)
            {
                int end = special + XmlTokenizer.LengthOfSpecial(xml[special..]);
                (at, special) = (Math.Max(at, end), Next(xml, end, "<!"u8));
                continue;
            }

            if (_starts.Count == Limits.CommentsPerFile)
            {
                throw LimitExceededException.For("the number of its comments", Limits.CommentsPerFile, "comments");
            }

            AddMember(at++);
        }
    }

    private static int Next(ReadOnlySpan<byte> xml, int from, ReadOnlySpan<byte> text) =>
        xml[from..].IndexOf(text) is var at and >= 0 ? from + at : xml.Length;

    private void AddMember(int start)
    {
        // A tag holds no other '<', and stopping there keeps the search linear however damaged the file is.
        ReadOnlySpan<byte> xml = _xml.Span;
        var tokens = new XmlTokenizer(xml[start..Next(xml, start + 1, "<"u8)]);
        try
        {
            if (tokens.Read() && tokens.IsStart("member"u8) && tokens.RawAttribute("name"u8) is { IsEmpty: false } id
                && xml.Overlaps(id, out int offset))
            {
                bool isEscaped = id.Contains((byte)'&');
                ReadOnlyMemory<byte> key = isEscaped ? Encoding.UTF8.GetBytes(XmlText.Decode(id)) : _xml.Slice(offset, id.Length);
                _members.TryAdd(OtherCompilers.FromCpp(key.Span) is { } plain ? plain : key, _starts.Count);
                _starts.Add(start);
            }
        }
        catch (MalformedXmlException error) when (_warnings.Count < MostWarnings)
        {
            _warnings.Add($"{_name}: the member at byte {start} was left out: {error.Message}");
        }
    }
}
