using System.Text;

namespace MetaFFI.Idl.Dotnet.Documentation;

/// <summary>Markdown reads well as it is, but for DocFX's links to other members.</summary>
internal static class Markdown
{
    private const string Scheme = "xref:";

    /// <summary><c>&lt;xref:Name&gt;</c> becomes the name, and <c>[text](xref:Name)</c> the text.</summary>
    public static string WithoutLinks(string markdown)
    {
        var text = new StringBuilder(markdown.Length);
        ReadOnlySpan<char> rest = markdown;
        while (rest.IndexOf(Scheme) is var at and >= 0)
        {
            ReadOnlySpan<char> before = rest[..at];
            rest = rest[(at + Scheme.Length)..];
            int length = LengthOfTarget(rest);
            if (before is [.., '<'] && rest[length..] is ['>', ..])
            {
                text.Append(before[..^1]).Append(DocElements.NameOfUid(rest[..length].ToString()));
            }
            else if (before is [.., ']', '('] && rest[length..] is [')', ..] && before.LastIndexOf('[') is var open and >= 0)
            {
                text.Append(before[..open]).Append(before[(open + 1)..^2]);
            }
            else
            {
                text.Append(before).Append(Scheme).Append(rest[..length]);
                length--;
            }

            rest = rest[(length + 1)..];
        }

        return text.Append(rest).ToString();
    }

    /// <summary>A method's target has brackets of its own.</summary>
    private static int LengthOfTarget(ReadOnlySpan<char> text)
    {
        (int length, int depth) = (0, 0);
        for (; length < text.Length && text[length] is not ('>' or <= ' ') && (text[length] != ')' || depth > 0); length++)
        {
            depth += text[length] switch { '(' => 1, ')' => -1, _ => 0 };
        }

        return length;
    }
}
