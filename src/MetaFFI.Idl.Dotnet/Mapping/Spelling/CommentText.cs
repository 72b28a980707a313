using System.Buffers;
using System.Text;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>MetaFFI's generators paste comments into source code as they are, so nothing in one may act as code.</summary>
internal static class CommentText
{
    private static readonly SearchValues<char> Harmless =
        SearchValues.Create([.. Enumerable.Range(' ', 95).Select(code => (char)code).Where(c => c is not ('*' or '\\')), '\n', '\t']);

    public static string Block(string text)
    {
        if (!text.AsSpan().ContainsAnyExcept(Harmless))
        {
            return text;
        }

        // Each check looks at what was written, since dropping a character may bring two others together.
        var safe = new StringBuilder(text.Length);
        int backslashes = 0;
        foreach (char c in text)
        {
            if (DisplayText.IsUnsafe(c) && c is not ('\n' or '\t'))
            {
                continue;
            }

            if (c == '/' && safe.Length > 0 && safe[^1] == '*')
            {
                safe.Append(' ');
            }
            else if (c is 'u' or 'U' or 'x' or 'N' && backslashes % 2 == 1)
            {
                safe.Append('\\');
            }

            safe.Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }

        return safe.ToString();
    }

    public static string Line(string text) =>
        Block(
            text.Contains('\n')
                ? string.Join(' ', text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                : text);
}
