using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>
/// Lays text out as a browser would: white space collapses, and breaks count only between words. What people lay out
/// without tags is kept too: a blank line, and the lines of a list, a table, a heading or fenced code.
/// </summary>
internal sealed class PlainText
{
    private const int MostIndentation = 16;
    private const int RoomForSeparator = 3 + MostIndentation;

    private char[] _buffer = new char[256];
    private int _length;
    private int _pendingBreaks;
    private bool _pendingSpace;
    private bool _atItemStart;
    private bool _isRowEmpty;
    private string? _separator;

    // The white space since the last word.
    private int _newLines;
    private int _indentation;

    // The typed list or code that the text is in.
    private int? _blockIndentation;
    private int _lastNumber;
    private bool _isInFence;
    private bool _lineStandsAlone;

    /// <summary>What a break can be at most: 1 in a list, and 0 in a table's cell.</summary>
    public int MostBreaks { get; set; } = 2;

    public bool IsEmpty => _length == 0;

    /// <summary>Counts what was written, to tell whether an element had any text.</summary>
    public int Length => _length;

    /// <summary>1 ends the line, 2 the paragraph.</summary>
    public void Break(int lines)
    {
        _pendingBreaks = _atItemStart ? 0 : Math.Max(_pendingBreaks, Math.Min(lines, MostBreaks));
        _pendingSpace |= lines > 0;
    }

    public void StartItem(string marker)
    {
        AppendVerbatim(marker);
        _atItemStart = marker.Length > 0;
        _isRowEmpty = true;
    }

    public void EndItem() => (_pendingBreaks, _atItemStart, _separator) = (1, false, null);

    /// <summary>It goes here if more follows in the item.</summary>
    public void Separate(string separator) => _separator = _isRowEmpty ? null : separator;

    public bool EndsWith(string text) => _buffer.AsSpan(0, _length).EndsWith(text);

    public void AppendXml(ReadOnlySpan<byte> raw, bool hasReferences)
    {
        // Decoded past room for the separator, then compacted in place.
        Span<char> scratch = Reserve(raw.Length + RoomForSeparator)[RoomForSeparator..];
        Append(scratch[..XmlText.Decode(raw, scratch, hasReferences)]);
    }

    public void Append(ReadOnlySpan<char> text)
    {
        Reserve(text.Length + RoomForSeparator);
        while (!text.IsEmpty)
        {
            int start = text.IndexOfAnyExceptInRange('\0', ' ');
            NoteSpace(start < 0 ? text : text[..start]);
            if (start < 0)
            {
                return;
            }

            // Most lines have only single spaces, and are copied whole.
            text = text[start..];
            ReadOnlySpan<char> run = text.IndexOfAnyInRange('\0', '\x1F') is var lineEnd and >= 0 ? text[..lineEnd] : text;
            text = text[run.Length..];
            if (_newLines > 0 || _length == 0)
            {
                StartLine(run);
            }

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
        Reserve(text.Length + RoomForSeparator);
        AppendWords(text);
    }

    /// <summary>Returns the text and starts again.</summary>
    public string Take()
    {
        string text = new(_buffer.AsSpan(0, _length).TrimEnd(' '));
        MoveTo(0);
        (_blockIndentation, _lastNumber, _isInFence, _lineStandsAlone) = (null, 0, false, false);
        return text;
    }

    private void NoteSpace(ReadOnlySpan<char> space)
    {
        int lastLine = space.LastIndexOf('\n');
        _pendingSpace |= !space.IsEmpty;
        _newLines += lastLine < 0 ? 0 : space.Count('\n');
        _indentation = lastLine < 0 ? _indentation + space.Length : space.Length - lastLine - 1;
    }

    private void StartLine(ReadOnlySpan<char> line)
    {
        bool isFence = line.StartsWith("```");
        bool standsAlone = isFence || _isInFence || line is ['|', ..] or ['#', ' ' or '#', ..];
        bool keepsItsLine = standsAlone || line is ['-' or '*' or '+' or '•', ' ', ..] || IsNumberedItem(line);

        // Some tools leave a blank line in the middle of a sentence.
        bool continuesSentence = _length > 0 && char.IsLower(_buffer[_length - 1]) && char.IsLower(line[0]);
        Break(_newLines > 1 && (_isInFence || !continuesSentence) ? 2 : keepsItsLine || _lineStandsAlone ? 1 : 0);
        _isInFence ^= isFence;
        _lineStandsAlone = standsAlone;

        // Text right after the tag has lost its indentation.
        int? outermost = keepsItsLine && _newLines > 0 ? Math.Min(_blockIndentation ?? _indentation, _indentation) : null;
        _blockIndentation = outermost ?? (_newLines > 1 ? null : _blockIndentation);
        if (_indentation - outermost is { } depth and > 0 && _pendingBreaks > 0)
        {
            AppendWords(new string(' ', Math.Min(depth, MostIndentation)));
        }
    }

    /// <summary>A sentence may end in a number at the start of a line, so an item counts only if it is the next.</summary>
    private bool IsNumberedItem(ReadOnlySpan<char> line)
    {
        int digits = line.IndexOfAnyExceptInRange('0', '9');
        int number = digits is 1 or 2 && line[digits..] is ['.' or ')', ' ', ..] ? int.Parse(line[..digits], provider: null) : -1;
        bool followsWord = _length > 0 && char.IsLetter(_buffer[_length - 1]) && _newLines < 2;
        bool isItem = number == 1 ? !followsWord : _lastNumber > 0 && number == _lastNumber + 1;
        _lastNumber = isItem ? number : _lastNumber;
        return isItem;
    }

    private void AppendWords(ReadOnlySpan<char> words)
    {
        if (words.IsEmpty)
        {
            return;
        }

        if (_length > 0 && !_atItemStart)
        {
            ReadOnlySpan<char> separator = _separator ?? (_pendingBreaks > 0 ? "\n\n".AsSpan(0, _pendingBreaks) : _pendingSpace ? " " : "");
            separator.CopyTo(_buffer.AsSpan(_length));
            _length += separator.Length;
        }

        words.CopyTo(_buffer.AsSpan(_length));
        MoveTo(_length + words.Length);
        _isRowEmpty = false;
    }

    private void MoveTo(int length) =>
        (_length, _pendingBreaks, _pendingSpace, _atItemStart, _separator, _newLines) = (length, 0, false, false, null, 0);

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
