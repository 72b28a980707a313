using System.Text;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Renders one <c>member</c> element as plain text.</summary>
internal ref struct CommentReader
{
    private readonly PlainText _text = new();
    private XmlTokenizer _tokens;
    private int _depth;
    private int _listDepth;
    private int _repeatedParts;
    private int? _itemNumber;
    private bool _isTable;
    private DocElement _lastCell;
    private List<Inheritance>? _inheritances;

    private CommentReader(ReadOnlySpan<byte> xml) => _tokens = new XmlTokenizer(xml);

    /// <exception cref="MalformedXmlException">The element is not well-formed.</exception>
    /// <exception cref="LimitExceededException">It is too deep or too long.</exception>
    public static DocComment Read(ReadOnlySpan<byte> member) => new CommentReader(member).ReadMember();

    private DocComment ReadMember()
    {
        (string summary, string remarks, string returns, string value, string example, string loose) = ("", "", "", "", "", "");
        List<NamedText>? typeParameters = null;
        List<NamedText>? exceptions = null;
        Dictionary<string, string>? parameters = null;
        _tokens.Read();
        for (bool hasContent = !_tokens.IsEmptyElement; hasContent && ReadChild("member"u8);)
        {
            // Inside a part, people write seealso for see.
            bool isPart = _tokens.Token == XmlToken.Start && DocElements.IsPart(DocElements.Classify(_tokens.Value));
            if (!isPart && !_tokens.IsStart("seealso"u8))
            {
                AppendNode();
                continue;
            }

            // Text outside any part is what people write when they forget the summary tag.
            loose = _text.IsEmpty ? loose : Join(loose, _text.Take());
            switch (DocElements.Classify(_tokens.Value))
            {
                case DocElement.Summary:
                    summary = Join(summary, ReadPart());
                    break;
                case DocElement.Remarks:
                    remarks = Join(remarks, ReadPart());
                    break;
                case DocElement.Returns:
                    returns = Join(returns, ReadPart());
                    break;
                case DocElement.Value:
                    value = Join(value, ReadPart());
                    break;
                case DocElement.Param:
                    (parameters ??= []).TryAdd(_tokens.Attribute("name"u8) ?? "", ReadPart());
                    break;
                case DocElement.TypeParam:
                    (typeParameters ??= []).Add(new NamedText(_tokens.Attribute("name"u8) ?? "", ReadPart()));
                    break;
                case DocElement.Exception:
                    (exceptions ??= []).Add(new NamedText(TypeNameIn(_tokens.Attribute("cref"u8) ?? ""), ReadPart()));
                    break;
                case DocElement.Example:
                    example = Join(example, ReadPart());
                    break;
                case DocElement.InheritDoc:
                    NoteInheritDoc(isInline: false);
                    SkipContent();
                    break;
                default:
                    SkipContent();
                    break;
            }
        }

        // Beside an inheritdoc that brings the summary, such text only adds to it.
        loose = Join(loose, _text.Take());
        bool inheritsSummary = _inheritances?.Exists(each => !each.IsInline) == true;
        summary = summary.Length > 0 || inheritsSummary ? summary : loose;
        return new DocComment(summary, remarks, returns, value, parameters ?? DocComment.NoParameters)
        {
            Addition = summary.Length == 0 ? loose : "",
            Example = example,
            TypeParameters = typeParameters ?? (IReadOnlyList<NamedText>)[],
            Exceptions = exceptions ?? (IReadOnlyList<NamedText>)[],
            Inheritances = _inheritances ?? (IReadOnlyList<Inheritance>)[],
        };
    }

    private static string TypeNameIn(string cref) => cref is [_, ':', ..] ? cref[2..] : cref;

    private string Join(string first, string second)
    {
        if (first.Length == 0 || second.Length == 0)
        {
            return first + second;
        }

        // Joining copies, so without a bound many repeats would take quadratic time.
        return ++_repeatedParts <= Limits.RepeatedCommentParts
            ? $"{first}\n\n{second}"
            : throw LimitExceededException.For("the number of its repeated parts", Limits.RepeatedCommentParts, "parts");
    }

    private string ReadPart()
    {
        AppendContent();
        return _text.Take();
    }

    /// <summary>Gives its number. Sandcastle calls the path <c>select</c>.</summary>
    private int NoteInheritDoc(bool isInline)
    {
        var noted = new Inheritance(_tokens.Attribute("cref"u8), _tokens.Attribute("path"u8) ?? _tokens.Attribute("select"u8), isInline);
        _inheritances ??= [];
        if (!_inheritances.Contains(noted))
        {
            _inheritances.Add(_inheritances.Count < Limits.RepeatedCommentParts
                ? noted
                : throw LimitExceededException.For("the number of its inheritdoc elements", Limits.RepeatedCommentParts, "elements"));
        }

        return _inheritances.IndexOf(noted);
    }

    /// <summary>Moves to the next node inside the element; false at its end tag.</summary>
    private bool ReadChild(scoped ReadOnlySpan<byte> element)
    {
        if (!_tokens.Read() || (_tokens.Token == XmlToken.End && !_tokens.Value.SequenceEqual(element)))
        {
            throw new MalformedXmlException($"<{Encoding.UTF8.GetString(element[..Math.Min(element.Length, 40)])}> is not closed");
        }

        return _tokens.Token != XmlToken.End;
    }

    /// <summary>Goes into the element whose start tag was just read; false if there is nothing in it.</summary>
    private bool Enter()
    {
        if (!_tokens.IsEmptyElement && ++_depth > Limits.XmlDepth)
        {
            throw LimitExceededException.For("the nesting of its XML", Limits.XmlDepth, "levels");
        }

        return !_tokens.IsEmptyElement;
    }

    private void SkipContent(StringBuilder? collect = null)
    {
        ReadOnlySpan<byte> element = _tokens.Value;
        if (!Enter())
        {
            return;
        }

        while (ReadChild(element))
        {
            if (_tokens.Token == XmlToken.Start)
            {
                collect?.Append(_tokens.IsEmptyElement ? DocElements.LinkText(_tokens) : "");
                SkipContent(collect);
            }
            else if (collect is not null)
            {
                Span<char> decoded = new char[_tokens.Value.Length];
                collect.Append(decoded[..XmlText.Decode(_tokens.Value, decoded, _tokens.Token == XmlToken.Text)]);
            }
        }

        _depth--;
    }

    private void AppendContent(int breaksAround = 0)
    {
        ReadOnlySpan<byte> element = _tokens.Value;
        _text.Break(breaksAround);
        if (Enter())
        {
            while (ReadChild(element))
            {
                AppendNode();
            }

            _depth--;
        }

        _text.Break(breaksAround);
    }

    private void AppendNode()
    {
        if (_tokens.Token != XmlToken.Start)
        {
            _text.AppendXml(_tokens.Value, hasReferences: _tokens.Token == XmlToken.Text);
            return;
        }

        DocElement element = DocElements.Classify(_tokens.Value);
        switch (element)
        {
            case DocElement.Link:
                AppendLink();
                break;
            case DocElement.Code:
                AppendBlock(ReadRawText());
                break;
            case DocElement.Format when _tokens.RawAttribute("type"u8).SequenceEqual("text/markdown"u8):
                AppendBlock(Markdown.WithoutLinks(ReadRawText()));
                break;
            case DocElement.Paragraph or DocElement.Summary or DocElement.Remarks:
                AppendContent(breaksAround: 2);
                break;
            case DocElement.Line:
                AppendContent(breaksAround: 1);
                break;
            case DocElement.List:
                AppendList();
                break;
            case DocElement.Item:
                AppendItem(new string(' ', 2 * Math.Max(0, _listDepth - 1)) + (_itemNumber is null ? "- " : $"{++_itemNumber}. "));
                break;
            case DocElement.Row:
                AppendItem("");
                break;
            case DocElement.Term or DocElement.Description or DocElement.Cell:
                AppendCell(element);
                break;
            case DocElement.InheritDoc:
                _text.AppendVerbatim(DocComment.MarkOf(NoteInheritDoc(isInline: true)));
                SkipContent();
                break;
            default:
                AppendContent();
                break;
        }
    }

    private void AppendLink()
    {
        XmlTokenizer link = _tokens;
        int before = _text.Length;
        AppendContent();
        if (_text.Length == before)
        {
            _text.Append(DocElements.LinkText(link));
        }
        else if (link.Attribute("href"u8) is { } address && !_text.EndsWith(address))
        {
            _text.Append($" ({address})");
        }
    }

    private void AppendList()
    {
        (int? outerNumber, int outerBreaks, bool wasTable) = (_itemNumber, _text.MostBreaks, _isTable);
        _itemNumber = _tokens.IsStart("ol"u8) || _tokens.RawAttribute("type"u8).SequenceEqual("number"u8) ? 0 : null;
        _isTable = _tokens.IsStart("table"u8) || _tokens.RawAttribute("type"u8).SequenceEqual("table"u8);
        _text.MostBreaks = 1;
        _listDepth++;
        AppendContent(breaksAround: 1);
        _listDepth--;
        (_itemNumber, _text.MostBreaks, _isTable) = (outerNumber, outerBreaks, wasTable);
    }

    private void AppendItem(string marker)
    {
        _text.Break(1);
        _text.StartItem(marker);
        _lastCell = DocElement.Inline;
        AppendContent();
        _text.EndItem();
    }

    /// <summary>A colon follows a term, and a bar parts any other cells. A table's row is one line.</summary>
    private void AppendCell(DocElement cell)
    {
        if (_lastCell != DocElement.Inline && (_lastCell, cell) != (DocElement.Term, DocElement.Description))
        {
            _text.Separate(" | ");
        }

        int outerBreaks = _text.MostBreaks;
        _text.MostBreaks = _isTable ? 0 : outerBreaks;
        AppendContent();
        _text.MostBreaks = outerBreaks;
        _lastCell = cell;
        if (cell == DocElement.Term)
        {
            _text.Separate(": ");
        }
    }

    private string ReadRawText()
    {
        var text = new StringBuilder();
        SkipContent(text);
        return text.ToString();
    }

    /// <summary>One line stays in its sentence. More make a block that keeps its lines and their relative indentation.</summary>
    private readonly void AppendBlock(string text)
    {
        string[] lines = [.. text.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimEnd())];
        if (lines.Length == 1)
        {
            _text.Append(text);
            return;
        }

        // Text right after the tag has lost its indentation, so it does not count.
        IEnumerable<int> indents = lines.Skip(1).Where(line => line.Length > 0).Select(line => line.Length - line.TrimStart().Length);
        int indent = indents.DefaultIfEmpty().Min();
        IEnumerable<string> outdented = lines.Select((line, index) => index == 0 || line.Length == 0 ? line.TrimStart() : line[indent..]);
        _text.Break(2);
        _text.AppendVerbatim(string.Join('\n', outdented).Trim('\n'));
        _text.Break(2);
    }
}
