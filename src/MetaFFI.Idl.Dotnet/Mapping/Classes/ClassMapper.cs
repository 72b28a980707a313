using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Classes;

/// <summary>Maps a type. Its members are mapped later, as they are asked for.</summary>
internal static class ClassMapper
{
    public static IdlClass Map(SelectedType selected, string name, ModuleScope module)
    {
        (DefinedType type, _, MemberFilter? filter) = selected;
        try
        {
            var scope = new ClassScope(type, module);
            var plan = new ClassPlan(type, name, module.Hierarchy, module.WithInherited);
            plan.NumberOverloads();
            IEnumerable<IdlFunction> constructors = Callables(scope, plan.Constructors, filter);
            if (plan.HasImplicitConstructor && filter?.KeepsConstructors != false)
            {
                constructors = constructors.Prepend(MemberMapper.MapImplicitConstructor(scope, name, Math.Min(plan.Constructors.Count, 1)));
            }

            List<ValueSlot> values = filter is null ? plan.Values : plan.Values.FindAll(filter.Keeps);
            return new IdlClass(
                name,
                CommentText.Block(module.Docs?.Find(type, scope.Id).Text ?? ""),
                ClassTags(scope),
                scope.Path,
                constructors,
                MemberMapper.MapReleaser(scope, "Release" + name),
                Callables(scope, plan.Methods, filter),
                values.Select(slot => MemberMapper.Map(scope, slot)));
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(type, error);
        }
    }

    private static IEnumerable<IdlFunction> Callables(ClassScope scope, List<CallableSlot> slots, MemberFilter? filter) =>
        (filter is null ? slots : slots.FindAll(filter.Keeps)).Select(slot => MemberMapper.Map(scope, slot));

    private static NamedSig? ShownBaseType(DefinedType type) =>
        type.Shape.Kind == TypeKind.Class && type.ReadBaseType() is { Known: not KnownType.Object } baseType ? baseType : null;

    private static Tags ClassTags(ClassScope scope)
    {
        DefinedType type = scope.Type;
        AttributeSet attributes = scope.Attributes;
        TypeKind kind = type.Shape.Kind;
        bool isClass = kind == TypeKind.Class;
        Ancestry ancestry = TypeHierarchy.AncestryOf(type);
        Array.ForEach(ancestry.MissingAssemblies, scope.Module.Notes.AddUnresolved);
        return Tags.None.With(Tag.DocId, scope.Id)
            .With(Tag.Kind, NameOf(kind))
            .With(Tag.Static, isClass && type is { IsAbstract: true, IsSealed: true })
            .With(Tag.Abstract, isClass && type is { IsAbstract: true, IsSealed: false })
            .With(Tag.Sealed, isClass && type is { IsAbstract: false, IsSealed: true })
            .With(Tag.Readonly, attributes.Has(KnownAttribute.IsReadOnly))
            .With(Tag.Flags, attributes.Has(KnownAttribute.Flags))
            .With(Tag.Disposable, ancestry.IsDisposable)
            .With(Tag.BaseType, ShownBaseType(type) is { } baseType ? TypeAlias.Of(baseType, scope.Generics) : null)
            .WithList(Tag.Interfaces, PublicInterfaces(scope))
            .WithList(Tag.GenericParameters, scope.Generics.OfType)
            .With(CommonTags.Status(attributes));
    }

    private static string NameOf(TypeKind kind) => kind switch
    {
        TypeKind.Struct => "struct",
        TypeKind.Interface => "interface",
        TypeKind.Enum => "enum",
        TypeKind.Delegate => "delegate",
        _ => "class",
    };

    private static List<string> PublicInterfaces(ClassScope scope)
    {
        var budget = TextBudget.ForOneList("the text of its interfaces");
        var aliases = new List<string>();
        foreach (NamedSig each in scope.Type.ReadInterfaces().Where(each => each.Type.Resolve().Type is not { IsVisible: false }))
        {
            aliases.Add(budget.Spend(TypeAlias.Of(each, scope.Generics)));
        }

        aliases.Sort(StringComparer.Ordinal);
        return aliases;
    }
}
