using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Listing;

/// <summary>Prints an API as a tree of signatures, then its counts and what cannot be bound.</summary>
internal sealed class ApiListing(TextWriter output)
{
    private static readonly string[] TypeKinds =
        [ClassKinds.Class, ClassKinds.Struct, ClassKinds.Interface, ClassKinds.Enum, ClassKinds.Delegate];

    private static readonly string[] MemberKinds =
        ["constructor", "method", "operator", "indexer accessor", "event accessor", "property", "field", "constant", "function", "global"];

    private readonly Dictionary<string, int> _counts = [];
    private readonly List<string> _unbindable = [];
    private long _omitted;

    public void Write(IdlDocument idl)
    {
        foreach (IdlModule module in idl.Modules)
        {
            Write(module);
        }

        output.WriteLine();
        WriteCounts("Types", TypeKinds);
        WriteCounts("Members", MemberKinds);
        if (_omitted > 0)
        {
            Line(0, $"Left out of the flat layout: {_omitted}");
        }

        Line(0, $"Cannot be bound: {_unbindable.Count}");
        _unbindable.ForEach(line => Line(1, line));
    }

    private static string Marks(Tags tags) =>
        (tags.Has(Tag.Deprecated) ? "  [deprecated]" : "")
        + (tags[Tag.InheritedFrom] is { } origin ? $"  [from {origin}]" : "")
        + (tags[Tag.Unbindable] is { } reason ? $"  [cannot be bound: {reason}]" : "");

    private static string KindOf(IdlFunction function) => function switch
    {
        _ when function.Path.IsConstructor => "constructor",
        _ when function.Tags.Has(Tag.Operator) => "operator",
        _ when function.Tags.Has(Tag.Indexer) => "indexer accessor",
        _ => function.Tags.Has(Tag.Event) ? "event accessor" : "method",
    };

    private static string KindOf(IdlField field) =>
        field.Value.Tags.Has(Tag.Const) ? "constant" : field.Value.Tags[Tag.DocId] is ['P', ..] ? "property" : "field";

    private static string Plural(string kind) => kind switch { "class" => "classes", "property" => "properties", _ => kind + "s" };

    private void Write(IdlModule module)
    {
        _omitted += int.TryParse(module.Tags[Tag.Omitted], out int omitted) ? omitted : 0;
        Line(0, $"{module.Name} {module.Tags[Tag.Version]}".TrimEnd());
        WriteMembers(1, module.Name, module.Functions, module.Globals, inClass: false);

        // By index, so that a class's members are freed once they are written.
        ILookup<string, int> namespaces = Enumerable.Range(0, module.Classes.Count).ToLookup(index => module.Classes[index].Path.Namespace);
        foreach (IGrouping<string, int> @namespace in namespaces.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            Line(1, @namespace.Key.Length == 0 ? "(no namespace)" : $"namespace {@namespace.Key}");
            foreach (IdlClass @class in @namespace.Select(index => module.Classes[index]))
            {
                string baseType = @class.Tags[Tag.BaseType] is { } name ? $" : {name}" : "";
                Count(@class.Tags[Tag.Kind] ?? ClassKinds.Class);
                Line(2, Signatures.OfClass(@class.Tags, @class.Name) + baseType + Marks(@class.Tags));
                WriteMembers(3, @class.Path.TypeName, @class.Constructors.Concat(@class.Methods), @class.Fields, inClass: true);
            }
        }
    }

    private void WriteMembers(int depth, string owner, IEnumerable<IdlFunction> functions, IEnumerable<IdlField> fields, bool inClass)
    {
        foreach (IdlFunction function in functions)
        {
            string kind = inClass ? KindOf(function) : "function";
            WriteMember(kind, function.Tags, name => Signatures.Of(function, name, inClass), function.Name);
        }

        foreach (IdlField field in fields)
        {
            WriteMember(inClass ? KindOf(field) : "global", field.Value.Tags, name => Signatures.Of(field, name), field.Value.Name);
        }

        void WriteMember(string kind, Tags tags, Func<string, string> signature, string name)
        {
            Count(kind);
            Line(depth, signature(name) + Marks(tags));
            if (tags[Tag.Unbindable] is { } reason)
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
