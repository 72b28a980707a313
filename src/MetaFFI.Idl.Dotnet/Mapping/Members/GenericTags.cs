using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>The variance and constraints of a type's or a method's type parameters.</summary>
internal sealed class GenericTags(GenericScope generics, Supertype? from, bool withSupertypes)
{
    private readonly TypeArguments _ofOwner = new(from?.Signature.Arguments ?? [], []);
    private TextBudget _text = TextBudget.ForOneList("the text of its constraints");

    public Tags Of(MetadataModule module, GenericParameterHandleCollection handles, string[] names, byte nullableContext)
    {
        (List<string> variances, List<string> clauses, List<string> implied) = ([], [], []);
        foreach ((GenericParameterHandle handle, string name) in handles.Zip(names))
        {
            var parameter = new TypeParameter(module, handle, nullableContext);
            (TypeSig Type, bool AllowsNull)[] declared = [.. parameter.ReadTypes()];
            TypeSig[] types = Array.ConvertAll(declared, each => each.Type.Substitute(_ofOwner));
            IEnumerable<string> spelled = types.Select((type, index) => Spell(type) + (declared[index].AllowsNull ? "?" : ""));
            string? constructor = parameter.NeedsConstructor ? "new()" : null;
            string? allowance = parameter.AllowsRefStruct ? "allows ref struct" : null;
            variances.AddRange(parameter.Variance is { } variance ? [$"{variance} {name}"] : []);
            AddClause(clauses, name, [parameter.ReadKeyword(), .. spelled, constructor, allowance]);
            AddClause(implied, name, withSupertypes ? types.OfType<NamedSig>().SelectMany(ImpliedBy).Distinct() : []);
        }

        return Tags.None.WithList(Tag.Variance, variances).WithList(Tag.Constraints, clauses).WithList(Tag.ConstraintSupertypes, implied);
    }

    private static void AddClause(List<string> clauses, string name, IEnumerable<string?> constraints)
    {
        string list = string.Join(", ", constraints.OfType<string>());
        clauses.AddRange(list.Length > 0 ? [$"{name} : {list}"] : []);
    }

    private IEnumerable<string> ImpliedBy(NamedSig constraint)
    {
        if (constraint.Type.Resolve().Type is not { } type)
        {
            return [];
        }

        var arguments = new TypeArguments(constraint.Arguments, []);
        IEnumerable<string> supertypes = TypeHierarchy.VisibleSupertypesOf(type).Select(each => Spell(each.Substitute(arguments)));
        bool isClass = type is { Shape.Kind: TypeKind.Class, Known: not (KnownType.Enum or KnownType.ValueType or KnownType.Object) };
        return isClass ? supertypes.Prepend("class") : supertypes;
    }

    private string Spell(TypeSig type) => _text.Spend(TypeAlias.Of(type, generics));
}
