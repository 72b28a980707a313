using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Lays text out as a browser would: white space collapses, and breaks count only between words.</summary>
internal sealed class PlainText
{
    private char[] _buffer = new char[256];
    private int _length;
    private int _pendingBreaks;
    private bool _pendingSpace;
    private bool _atItemStart;
    private bool _afterTerm;

    public bool IsEmpty => _length == 0;

    /// <summary>Counts what was written, to tell whether an element had any text.</summary>
    public int Length => _length;

    /// <summary>1 ends the line, 2 the paragraph.</summary>
    public void Break(int lines) => _pendingBreaks = _atItemStart ? 0 : Math.Max(_pendingBreaks, lines);

    public void StartItem(string marker)
    {
        AppendVerbatim(marker);
        _atItemStart = true;
    }

    public void EndItem() => (_pendingBreaks, _atItemStart, _afterTerm) = (1, false, false);

    /// <summary>A colon goes here if more follows in the item.</summary>
    public void EndTerm() => _afterTerm = !_atItemStart;

    public bool EndsWith(string text) => _buffer.AsSpan(0, _length).EndsWith(text);

    public void AppendXml(ReadOnlySpan<byte> raw, bool hasReferences)
    {
        // Decoded past room for the separator, then compacted in place.
        Span<char> scratch = Reserve(raw.Length + 2)[2..];
        Append(scratch[..XmlText.Decode(raw, scratch, hasReferences)]);
    }

    public void Append(ReadOnlySpan<char> text)
    {
        Reserve(text.Length + 2);
        while (!text.IsEmpty)
        {
            int start = text.IndexOfAnyExceptInRange('\0', ' ');
            _pendingSpace |= start != 0;
            if (start < 0)
            {
                return;
            }

            // Most lines have only single spaces, and are copied whole.
            text = text[start..];
            ReadOnlySpan<char> run = text.IndexOfAnyInRange('\0', '\x1F') is var lineEnd and >= 0 ? text[..lineEnd] : text;
            text = text[run.Length..];
            while (run.IndexOf("  ") is var gap and >= 0)
            {
                AppendWords(run[..gap]);
                _pendingSpace = true;
                run = run[gap..].TrimStart(' ');
            }

            bool endsInSpace = run is [] or [.., ' '];
            AppendWords(run.TrimEnd(' '));
            _pendingSpace = endsInSpace;
        }
    }

    public void AppendVerbatim(ReadOnlySpan<char> text)
    {
        Reserve(text.Length + 2);
        AppendWords(text);
    }

    /// <summary>Returns the text and starts again.</summary>
    public string Take()
    {
        string text = new(_buffer.AsSpan(0, _length).TrimEnd(' '));
        MoveTo(0);
        return text;
    }

    private void AppendWords(ReadOnlySpan<char> words)
    {
        if (words.IsEmpty)
        {
            return;
        }

        if (_length > 0 && !_atItemStart)
        {
            ReadOnlySpan<char> separator = _afterTerm
                ? ": "
                : _pendingBreaks > 0
                ? "\n\n".AsSpan(0, _pendingBreaks)
                : _pendingSpace
                ? " "
                : "";
            separator.CopyTo(_buffer.AsSpan(_length));
            _length += separator.Length;
        }

        words.CopyTo(_buffer.AsSpan(_length));
        MoveTo(_length + words.Length);
    }

    private void MoveTo(int length) =>
        (_length, _pendingBreaks, _pendingSpace, _atItemStart, _afterTerm) = (length, 0, false, false, false);

    private Span<char> Reserve(int count)
    {
        if (count > Limits.CommentCharacters - _length)
        {
            throw LimitExceededException.For("its length", Limits.CommentCharacters, "characters");
        }

        if (count > _buffer.Length - _length)
        {
            Array.Resize(ref _buffer, Math.Max(_buffer.Length * 2, _length + count));
        }

        return _buffer.AsSpan(_length);
    }
}
