using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Reports;

/// <summary>Prints an API as a tree of signatures, then its counts and what cannot be bound.</summary>
internal sealed class ApiListing(TextWriter output)
{
    private static readonly string[] TypeKinds = ["class", "struct", "interface", "enum", "delegate"];
    private static readonly string[] MemberKinds =
        ["constructor", "method", "operator", "indexer accessor", "event accessor", "property", "field", "constant", "function", "global"];

    private readonly Dictionary<string, int> _counts = [];
    private readonly List<string> _unbindable = [];

    public void Write(SavedIdl idl)
    {
        foreach (SavedModule module in idl.Modules)
        {
            Line(0, $"{module.Name} {module.Tags.GetValueOrDefault("version")}".TrimEnd());
            WriteMembers(1, module.Name, module.Functions, module.Globals, inClass: false);
            foreach (IGrouping<string, SavedClass> @namespace
                in module.Classes.GroupBy(NamespaceOf).OrderBy(group => group.Key, StringComparer.Ordinal))
            {
                Line(1, @namespace.Key.Length == 0 ? "(no namespace)" : $"namespace {@namespace.Key}");
                foreach (SavedClass @class in @namespace)
                {
                    Count(@class.Tags.GetValueOrDefault("kind", "class"));
                    Line(2, Signatures.Of(@class, @class.Name) + Marks(@class.Tags));
                    WriteMembers(
                        3, Signatures.TypeNameIn(@class.EntityPath), [.. @class.Constructors, .. @class.Methods], @class.Fields,
                        inClass: true);
                }
            }
        }

        output.WriteLine();
        WriteCounts("Types", TypeKinds);
        WriteCounts("Members", MemberKinds);
        if (
            idl.Modules.Sum(
                module => int.TryParse(module.Tags.GetValueOrDefault("omitted"), out int count) ? (long)count : 0) is var omitted and > 0)
        {
            Line(0, $"Left out of the flat layout: {omitted}");
        }

        Line(0, $"Cannot be bound: {_unbindable.Count}");
        _unbindable.ForEach(line => Line(1, line));
    }

    private static string NamespaceOf(SavedClass @class)
    {
        string outermost = Uri.UnescapeDataString(@class.EntityPath.GetValueOrDefault("class", "")).Split('+')[0];
        return outermost[..Math.Max(0, outermost.LastIndexOf('.'))];
    }

    private static string Marks(Dictionary<string, string> tags) =>
        (tags.ContainsKey("deprecated") ? "  [deprecated]" : "")
        + (tags.TryGetValue("inherited_from", out string? origin) ? $"  [from {origin}]" : "")
        + (tags.TryGetValue("unbindable", out string? reason) ? $"  [cannot be bound: {reason}]" : "");

    private static string KindOf(SavedFunction function) => function switch
    {
        _ when function.EntityPath.GetValueOrDefault("callable") == ".ctor" => "constructor",
        _ when function.Tags.ContainsKey("operator") => "operator",
        _ when function.Tags.ContainsKey("indexer") => "indexer accessor",
        _ => function.Tags.ContainsKey("event") ? "event accessor" : "method",
    };

    private static string KindOf(SavedField field) =>
        field.Tags.ContainsKey("const") ? "constant" : field.Tags.GetValueOrDefault("doc_id") is ['P', ..] ? "property" : "field";

    private static string Plural(string kind) => kind switch { "class" => "classes", "property" => "properties", _ => kind + "s" };

    private void WriteMembers(int depth, string owner, SavedFunction[] functions, SavedField[] fields, bool inClass)
    {
        foreach (SavedFunction function in functions)
        {
            string kind = inClass ? KindOf(function) : "function";
            WriteMember(kind, function.Tags, name => Signatures.Of(function, name, inClass), function.Name);
        }

        foreach (SavedField field in fields)
        {
            WriteMember(inClass ? KindOf(field) : "global", field.Tags, name => Signatures.Of(field, name), field.Name);
        }

        void WriteMember(string kind, Dictionary<string, string> tags, Func<string, string> signature, string name)
        {
            Count(kind);
            Line(depth, signature(name) + Marks(tags));
            if (tags.TryGetValue("unbindable", out string? reason))
            {
                _unbindable.Add($"{signature($"{owner}.{name}")}: {reason}");
            }
        }
    }

    private void WriteCounts(string title, string[] kinds)
    {
        string[] present = Array.FindAll(kinds, _counts.ContainsKey);
        string parts = string.Join(", ", present.Select(kind => $"{_counts[kind]} {(_counts[kind] == 1 ? kind : Plural(kind))}"));
        Line(0, $"{title}: {present.Sum(kind => _counts[kind])}{(parts.Length > 0 ? $" ({parts})" : "")}");
    }

    private void Count(string kind) => _counts[kind] = _counts.GetValueOrDefault(kind) + 1;

    private void Line(int depth, string text) => output.WriteLine(new string(' ', 2 * depth) + DisplayText.OneLine(text));
}
