using System.Buffers;
using System.Text;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

internal enum DocElement : byte
{
    /// <summary>Gives its text and nothing else: <c>c</c>, <c>b</c> and whatever we do not know.</summary>
    Inline,
    Link,
    Code,
    Format,
    Paragraph,
    Line,
    List,
    Item,
    Row,
    Term,
    Description,
    Cell,

    // From here on, parts of a comment.
    Summary,
    Remarks,
    Returns,
    Value,
    Param,
    TypeParam,
    Exception,
    Example,
    InheritDoc,
    UnusedPart,
}

/// <summary>The vocabulary of documentation comments, with the HTML that people mix in.</summary>
internal static class DocElements
{
    public static bool IsPart(DocElement element) => element >= DocElement.Summary;

    public static DocElement Classify(ReadOnlySpan<byte> utf8Name)
    {
        Span<char> name = stackalloc char[16];
        return Ascii.ToLower(utf8Name, name, out int length) != OperationStatus.Done ? DocElement.Inline : name[..length] switch
        {
            "summary" => DocElement.Summary,
            "remarks" => DocElement.Remarks,
            "returns" => DocElement.Returns,
            "value" => DocElement.Value,
            "param" => DocElement.Param,
            "inheritdoc" => DocElement.InheritDoc,
            "see" or "paramref" or "typeparamref" or "a" or "seealso" or "xref" => DocElement.Link,
            "code" or "pre" => DocElement.Code,
            "para" or "p" or "note" or "important" or "h1" or "h2" or "h3" or "h4" or "blockquote" => DocElement.Paragraph,
            "format" => DocElement.Format,
            "br" or "div" or "dt" or "dd" or "caption" or "hr" => DocElement.Line,
            "list" or "ul" or "ol" or "dl" or "table" => DocElement.List,
            "item" or "listheader" or "li" => DocElement.Item,
            "tr" => DocElement.Row,
            "term" => DocElement.Term,
            "description" => DocElement.Description,
            "td" or "th" => DocElement.Cell,
            "typeparam" => DocElement.TypeParam,
            "exception" => DocElement.Exception,
            "example" => DocElement.Example,
            "permission" or "include" or "filterpriority" => DocElement.UnusedPart,
            _ => DocElement.Inline,
        };
    }

    /// <summary>What stands for a link that has no text of its own.</summary>
    public static string LinkText(in XmlTokenizer link) => link.Attribute("cref"u8) is { } cref
        ? ShortName(cref)
        : link.Attribute("uid"u8) is { } uid ? NameOfUid(uid)
        : link.Attribute("langword"u8) ?? link.Attribute("name"u8) ?? link.Attribute("href"u8) ?? "";

    /// <summary>DocFX's ID of a type or member does not say which it is, unless it has parameters or means all overloads.</summary>
    public static string NameOfUid(string link)
    {
        string uid = Uri.UnescapeDataString(link.Split('?')[0]);
        return uid.EndsWith('*') || uid.Contains('(') ? ShortName("M:" + uid.TrimEnd('*')) : uid.Split('`')[0];
    }

    /// <summary><c>List</c> for a type and <c>List.Add</c> for a member: as one would say it.</summary>
    private static string ShortName(string cref)
    {
        if (cref is ['O' or '!', ..] && cref.Split(':') is ["Overload" or "O", _] or ["!", "Overload" or "O", _])
        {
            return ShortName("M" + cref[cref.LastIndexOf(':')..]);
        }

        if (cref is not [var kind, ':', ..])
        {
            return cref;
        }

        ReadOnlySpan<char> name = cref.AsSpan(2);
        if (kind is 'N' or '!')
        {
            return name.ToString();
        }

        name = name.IndexOfAny('(', '~', '{') is var end and >= 0 ? name[..end] : name;
        ReadOnlySpan<char> last = TakeLast(ref name);
        return kind == 'T' || name.IsEmpty
            ? last.ToString()
            : last is "#ctor"
            ? TakeLast(ref name).ToString()
            : $"{TakeLast(ref name)}.{last}";
    }

    private static ReadOnlySpan<char> TakeLast(scoped ref ReadOnlySpan<char> dotted)
    {
        int dot = dotted.LastIndexOf('.');
        ReadOnlySpan<char> last = dotted[(dot + 1)..];
        dotted = dotted[..Math.Max(dot, 0)];
        return last.IndexOf('`') is var tick and >= 0 ? last[..tick] : last;
    }
}
