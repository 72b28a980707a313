namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>A Python class as <c>_definitions.of</c> describes it. All its Python objects are borrowed from that tuple.</summary>
internal sealed class ClassDefinition(nint[] parts)
{
    public nint Class => parts[0];

    public string Name { get; } = Py.ToText(parts[1]);

    public string Namespace { get; } = Py.ToText(parts[2]);

    /// <summary>The class of a .NET type, or another Python class.</summary>
    public nint Base => parts[3];

    public Type[] Interfaces { get; } = Array.ConvertAll(Py.ItemsOf(parts[4]), TypeSpecs.Read);

    /// <summary>What it and its Python bases define, by name.</summary>
    public Dictionary<string, DefinedMember> Members { get; } =
        Py.ItemsOf(parts[5]).Select(each => DefinedMember.Read(Py.ItemsOf(each))).ToDictionary(member => member.Name);

    public Annotated[] Fields { get; } = Annotated.ReadAll(parts[6]);

    public nint Attributes => parts[7];

    /// <summary>What <c>__init__</c> needs; null where a library cannot know.</summary>
    public Annotated[]? ConstructorParameters { get; } = parts[8] == Py.None ? null : Annotated.ReadAll(parts[8]);

    public static ClassDefinition[] ReadAll(nint tuple) => [.. Py.ItemsOf(tuple).Select(each => new ClassDefinition(Py.ItemsOf(each)))];
}

internal sealed record Annotated(string Name, nint Spec, nint Attributes)
{
    public static Annotated[] ReadAll(nint tuple) =>
        [.. Py.ItemsOf(tuple).Select(Py.ItemsOf).Select(parts => new Annotated(Py.ToText(parts[0]), parts[1], parts[2]))];
}

/// <summary><c>Kind</c> is function, property, settable or field. The counts leave out <c>self</c>.</summary>
internal sealed record DefinedMember(string Name, string Kind, int Fewest, int Most, nint Attributes)
{
    public bool IsFunction => Kind == "function";

    public static DefinedMember Read(nint[] parts) =>
        new(Py.ToText(parts[0]), Py.ToText(parts[1]), Py.ToCount(parts[2]), Py.ToCount(parts[3]), parts[4]);
}
