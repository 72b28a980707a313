using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>A callable, or one accessor of a field, which has that field's tags beside its own.</summary>
internal sealed record ApiMember(string Module, IdlFunction Function, Tags Tags)
{
    public ApiType Owner
    {
        get => field ?? throw new InvalidOperationException("The member has not been sorted under a type.");
        init;
    }

    public EntityPath Path => Function.Path;

    /// <summary>
    /// What it is in .NET, whatever its generated name. A signature grows a result when a namesake comes, so that is cut.
    /// </summary>
    public (string Class, EntityKind Kind, string? Name, string? Signature) Key =>
        (Path.Class, Path.Kind, Path.Member, IsOperator ? Path.Signature : Path.Signature?.Split('~')[0] ?? "");

    /// <summary>Equal where a member of a base class, whose path is in terms of that class, takes the place of this one.</summary>
    public string Shape
    {
        get
        {
            IEnumerable<IdlArgument> outs = Function.Outputs.Where(each => IsOperator || each.Tags.Has(Tag.ByRef));
            IEnumerable<IdlArgument> listed = Path.Kind == EntityKind.Callable ? Function.Inputs.Concat(outs) : [];
            IEnumerable<string> parts = listed.Select(each => $"{each.Tags[Tag.ByRef]} {TypeOf(each)}");
            return $"{Path.Kind} {Path.Member} {Tags.ListOf(Tag.GenericParameters).Length} {string.Join(',', parts)}";
        }
    }

    public bool IsInherited => Tags.Has(Tag.InheritedFrom);

    public bool IsVirtual => Tags.Has(Tag.Virtual) || Tags.Has(Tag.Abstract);

    /// <summary>Older IDL has no tag for this, but those of <c>object</c> can be told by their names.</summary>
    public bool IsOverride =>
        Tags.Has(Tag.Override) || (Path.Member, Path.Signature) is ("ToString" or "GetHashCode", "()") or ("Equals", "(System.Object)");

    public string Text => Owner.GeneratedName is null
        ? Signatures.Of(Function, $"{Module}.{Function.Name}", inClass: false)
        : Signatures.Of(Function, $"{Owner.Name}.{Function.Name}", inClass: true);

    private bool IsOperator => Tags.Has(Tag.Operator);

    public string? TypeOf(IdlArgument? value) => value is null ? null : Owner.Identify(value.Type.Alias, Tags);
}
