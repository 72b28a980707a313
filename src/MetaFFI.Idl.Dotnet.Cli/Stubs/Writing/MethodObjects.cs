using System.Text;
using MetaFFI.Idl.Dotnet.Cli.Reading;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>
/// A method that takes a subscript, or that is both static and not, cannot be a <c>def</c>. It is an object of a class of its own.
/// </summary>
internal sealed class MethodObjects(StubScope scope, Annotations annotations, StringBuilder output)
{
    private const string Indent = FunctionWriter.Indent;

    private readonly FunctionWriter _functions = new(scope, annotations) { IsOnObject = true };

    public static bool IsNeeded(Overload[] overloads) =>
        Array.Exists(overloads, each => each.NeedsTypeArguments || each.IsStatic != overloads[0].IsStatic);

    /// <summary>Writes that class, and gives the annotation of the attribute.</summary>
    public string Write(StubType owner, string name, Overload[] overloads)
    {
        string[] variances = scope.Variances;
        scope.Variances = [];
        string own = scope.TakeName($"_{owner.Name.TrimStart('_')}_{name}");
        List<string> subscripts = [];
        IEnumerable<Overload> generic = overloads.Where(each => each.TypeParameters.Length > 0);
        foreach (IGrouping<int, Overload> arity in generic.GroupBy(each => each.TypeParameters.Length).OrderBy(each => each.Key))
        {
            subscripts.Add(WriteSubscripted(owner, scope.TakeName($"{own}_{arity.Key}"), arity));
        }

        WriteHeader(own, owner.TypeParameters);
        _functions.Write(output, "__call__", overloads.Where(each => !each.NeedsTypeArguments));
        foreach (string subscript in subscripts)
        {
            FunctionWriter.Decorate(output, subscripts.Count > 1 ? scope.Typing("overload") : null);
            output.Append(Indent).Append(subscript);
        }

        scope.Variances = variances;
        return own + Subscript(owner.TypeParameters);
    }

    /// <summary>Gives the <c>__getitem__</c> that leads to it.</summary>
    private string WriteSubscripted(StubType owner, string name, IGrouping<int, Overload> overloads)
    {
        string[] given = [.. Enumerable.Range(1, overloads.Key).Select(position => $"{StubType.OfMethod}T{position}")];
        TypeName[] arguments = Array.ConvertAll(given, each => new TypeName(each, []));
        WriteHeader(name, [.. owner.TypeParameters, .. given]);
        _functions.Write(output, "__call__", overloads.Select(each => each.Substitute(each.TypeParameters, arguments)));

        string types = string.Join(", ", given.Select(each => $"{scope.Builtin("type")}[{scope.TypeVariable(each)}]"));
        string key = given.Length == 1 ? types : $"{scope.Builtin("tuple")}[{types}]";
        return $"def __getitem__(self, types: {key}, /) -> {name}{Subscript([.. owner.TypeParameters, .. given])}: ...\n";
    }

    private void WriteHeader(string name, string[] typeParameters)
    {
        string bases = typeParameters.Length == 0 ? "" : $"({scope.Typing("Generic")}{Subscript(typeParameters)})";
        output.Append("\nclass ").Append(name).Append(bases).Append(":\n");
    }

    private string Subscript(string[] typeParameters) =>
        typeParameters.Length == 0 ? "" : $"[{string.Join(", ", typeParameters.Select(scope.TypeVariable))}]";
}
