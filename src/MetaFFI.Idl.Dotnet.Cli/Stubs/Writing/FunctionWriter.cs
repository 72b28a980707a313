using System.Text;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Writes the <c>def</c>s of one name.</summary>
internal sealed class FunctionWriter(StubScope scope, Annotations annotations)
{
    public const string Indent = "    ";

    /// <summary>For a constructor: the members that a keyword can set, by name.</summary>
    public IReadOnlyList<(string Name, string Text)> Keywords { get; init; } = [];

    public bool IsAbstract { get; init; }

    /// <summary>Whether they are the <c>__call__</c> of an object, and so never static.</summary>
    public bool IsOnObject { get; init; }

    public void Write(StringBuilder output, string name, IEnumerable<Overload> overloads)
    {
        // Those that differ only in .NET, such as by the size of a number, are one.
        var merged = new OrderedDictionary<string, (Overload First, List<string> Results)>();
        foreach (Overload overload in overloads)
        {
            foreach (string parameters in ParameterLists(name, overload))
            {
                string result = name == "__init__" ? "None" : annotations.OfResults(overload.Results);
                bool isNew = merged.TryAdd(parameters, (overload, [result]));
                if (!isNew && merged[parameters] is var (first, results) && AreSiblings(first, overload))
                {
                    results.Add(result);
                }
            }
        }

        foreach ((string parameters, (Overload first, List<string> results)) in merged)
        {
            Decorate(output, merged.Count > 1 ? scope.Typing("overload") : null);
            Decorate(output, first.IsStatic && !IsOnObject ? scope.Builtin("staticmethod") : null);
            Decorate(output, IsAbstract ? scope.Refer("abc", "abstractmethod") : null);
            Decorate(output, Deprecation(first.Function.Tags));
            string? remark = first.Receiver is null ? null : $"Extension method of {first.Owner.Key}.";
            output.Append(Indent).Append("def ").Append(name);
            output.Append('(').Append(parameters).Append(") -> ").Append(Annotations.Union(results));
            WriteBody(output, DocStrings.Of(first.Function.Comment, first.Function.Tags, first.Function, remark));
        }
    }

    public static void Decorate(StringBuilder output, string? decorator, string indent = Indent) =>
        output.Append(decorator is null ? "" : $"{indent}@{decorator}\n");

    public static void WriteBody(StringBuilder output, string docs)
    {
        output.Append(docs.Length == 0 ? ": ...\n" : ":\n");
        if (docs.Length > 0)
        {
            DocStrings.Write(output, docs, Indent + Indent);
        }
    }

    public string? Deprecation(Tags tags) => tags[Tag.Deprecated] is { } message
        ? $"{scope.Refer("typing_extensions", "deprecated")}({DocStrings.Literal(message == "true" ? "It is obsolete." : message)})"
        : null;

    private static bool AreSiblings(Overload first, Overload second) =>
        (first.Owner, first.TypeParameters.Length, first.Results.Length)
        == (second.Owner, second.TypeParameters.Length, second.Results.Length);

    /// <summary><c>params</c> takes its items, or a collection of them.</summary>
    private IEnumerable<string> ParameterLists(string name, Overload overload)
    {
        if (overload.Parameters is not [.. var before, { IsParams: true } last])
        {
            return [ParameterList(name, overload, overload.Parameters, null)];
        }

        TypeName item = last.Type.WithoutMark.ArgumentAt(0);
        string expanded = ParameterList(name, overload, before, $"*{last.Name}: {annotations.OfParameter(item, last.Name)}");
        bool takesAnything = item.WithoutMark.Name == TypeName.Object.Name;
        return takesAnything ? [expanded] : [ParameterList(name, overload, overload.Parameters, null), expanded];
    }

    /// <summary><c>T?</c> is plain <c>int</c> where T is, so an override must be free to leave <c>None</c> out.</summary>
    private string TypeOf(Parameter parameter, Overload overload)
    {
        bool canBeOverridden = overload.IsAbstract || overload.Function.Tags.Has(Tag.Virtual);
        return canBeOverridden && parameter.Type is { Name: TypeName.Nullable, Arguments: [{ Name: [StubType.OfClass, ..] }] }
            ? annotations.OfResult(parameter.Type)
            : annotations.OfParameter(parameter.Type, parameter.Name);
    }

    private string ParameterList(string name, Overload overload, Parameter[] parameters, string? rest)
    {
        var parts = new List<string>(parameters.Length + Keywords.Count + 2);
        if (!overload.IsStatic || IsOnObject)
        {
            bool isTyped = overload.NamesItsReceiver && !IsOnObject;
            parts.Add(isTyped && overload.Receiver is { } receiver ? $"self: {annotations.OfResult(receiver)}" : "self");
        }

        var names = new HashSet<string>();
        foreach (Parameter parameter in parameters)
        {
            string unique = names.Add(parameter.Name) ? parameter.Name : $"_{parts.Count}_";
            parts.Add($"{unique}: {TypeOf(parameter, overload)}{(parameter.IsOptional ? " = ..." : "")}");
        }

        bool IsParameter(string keyword) => Array.Exists(overload.Parameters, own => own.Name == keyword);
        string[] keywords = [.. Keywords.Where(each => !IsParameter(each.Name)).Select(each => each.Text)];
        bool isOperator = name is not ("__init__" or "__call__") && name.StartsWith("__", StringComparison.Ordinal);
        string? separator = rest ?? (keywords.Length > 0 ? "*" : isOperator ? "/" : null);
        return string.Join(", ", [.. parts, .. separator is null ? Array.Empty<string>() : [separator], .. keywords]);
    }
}
