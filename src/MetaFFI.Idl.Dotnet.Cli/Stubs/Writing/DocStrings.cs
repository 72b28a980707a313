using System.Text;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Writes text from an assembly so that it stays text.</summary>
internal static class DocStrings
{
    public static string Of(string comment, Tags tags, IdlFunction? function = null, string? remark = null)
    {
        var text = new StringBuilder(comment);
        Section(remark, null);
        Section(tags.Has(Tag.Protected) ? "Protected: only for subclasses." : null, null);
        Section("Type parameters:", tags[Tag.TypeParameterComments] ?? "");
        Section("Args:", function is null ? "" : Lines(function.Inputs, withNames: true));
        Section("Returns:", function is null ? "" : Lines(function.Outputs, withNames: function.Outputs.Length > 1));
        Section("Raises:", tags[Tag.Exceptions] ?? "");
        Section("Example:", tags[Tag.Example] ?? "");
        return text.ToString();

        void Section(string? title, string? body)
        {
            if (title is not null && body is not "")
            {
                text.Append(text.Length > 0 ? "\n\n" : "").Append(title);
                text.Append(body is null ? "" : "\n    ").Append(body?.Replace("\n", "\n    "));
            }
        }
    }

    /// <summary>The IDL's comments hold no control character but line feeds and tabs.</summary>
    public static void Write(StringBuilder output, string text, string indent)
    {
        string escaped = text.Replace("\\", "\\\\").Replace("\"\"\"", "\\\"\\\"\\\"");
        output.Append(indent).Append("\"\"\"");
        foreach (Range line in escaped.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> content = escaped.AsSpan(line);
            output.Append(line.Start.Value == 0 ? "" : "\n").Append(line.Start.Value == 0 || content.IsEmpty ? "" : indent).Append(content);
        }

        output.Append(escaped.EndsWith('"') ? " " : "").Append("\"\"\"\n");
    }

    public static string Literal(string text) => $"\"{DisplayText.OneLine(text).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private static string Lines(IdlArgument[] arguments, bool withNames)
    {
        IEnumerable<IdlArgument> described = arguments.Where(each => each.Comment.Length > 0);
        return string.Join('\n', described.Select(each => withNames ? $"{each.Name}: {each.Comment}" : each.Comment));
    }
}
