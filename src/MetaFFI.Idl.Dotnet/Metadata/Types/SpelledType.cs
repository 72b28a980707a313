using System.Reflection.Metadata;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>A type that an attribute names in text.</summary>
internal sealed class SpelledType : NamedType
{
    private readonly MetadataModule _module;
    private readonly string? _assembly;

    public SpelledType(MetadataModule module, TypeName name)
        : this(name.IsNested ? "" : name.Namespace, name.Name, name.IsNested ? new(module, name.DeclaringType) : null, module) =>
        _assembly = name.AssemblyName?.Name;

    private SpelledType(string space, string name, SpelledType? enclosing, MetadataModule module)
        : base(space, name, enclosing, ArityInName(name), Recognize(space, name, enclosing)) => _module = module;

    /// <summary>One with no assembly is the module's own, or the core library's.</summary>
    public override Resolution Resolve()
    {
        if (Enclosing is not null)
        {
            return TypeResolver.ResolveNested(Enclosing.Resolve(), Namespace, MetadataName);
        }

        return _assembly is not null ? In(_module.Locator.FindAssembly(_assembly))
            : In(_module) is { Type: not null } own ? own
            : In(_module.Locator.FindAssembly("mscorlib"));
    }

    private Resolution In(MetadataModule? home) =>
        home is null ? default : TypeResolver.Resolve(home, default(EntityHandle), Namespace, MetadataName);
}
