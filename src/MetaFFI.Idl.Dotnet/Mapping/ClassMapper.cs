using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping;

/// <summary>Maps a type. Its members are mapped later, as they are asked for.</summary>
internal static class ClassMapper
{
    public static IdlClass Map(DefinedType type, string name, ModuleScope module, MemberFilter? filter)
    {
        try
        {
            var scope = new ClassScope(type, module);
            var plan = new ClassPlan(type, name, module.Hierarchy, module.WithInherited);
            return new IdlClass(
                name,
                CommentText.Block(module.Docs?.Find(type, scope.Id).Text ?? ""),
                ClassTags(scope),
                scope.Path,
                Constructors(scope, name, plan, filter),
                new IdlFunction("Release" + name, "", Tags.None, scope.Path with { Kind = EntityKind.Release, InstanceRequired = true }, [scope.Instance], []),
                Callables(scope, plan.Methods, filter),
                new MappedList<ValueSlot, IdlField>(
                    filter is null ? plan.Values : plan.Values.FindAll(filter.Keeps),
                    slot => Naming(slot.Source.Member, scope, slot, ValueMapper.Map)));
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(type, error);
        }
    }

    public static NamedSig? ShownBaseType(DefinedType type) =>
        type.Shape.Kind == TypeKind.Class && type.ReadBaseType() is { Known: not KnownType.Object } baseType ? baseType : null;

    public static IEnumerable<NamedSig> ShownInterfaces(DefinedType type) =>
        type.ReadInterfaces().Where(each => each.Type.Resolve().Type is not { IsVisible: false });

    private static MappedList<CallableSlot, IdlFunction> Callables(ClassScope scope, List<CallableSlot> slots, MemberFilter? filter) =>
        new(filter is null ? slots : slots.FindAll(filter.Keeps), slot => Naming(slot.Method.Member, scope, slot, CallableMapper.Map));

    /// <summary>Says which member of which file was being read when damage was met.</summary>
    private static TResult Naming<TSlot, TResult>(Member member, ClassScope scope, TSlot slot, Func<ClassScope, TSlot, TResult> map)
    {
        try
        {
            return map(scope, slot);
        }
        catch (Exception error) when (Damage.Is(error))
        {
            throw Damage.Report(member.Module.Path, $"member {member.Owner.DottedName}.{member.Name}", error);
        }
    }

    private static IReadOnlyList<IdlFunction> Constructors(ClassScope scope, string name, ClassPlan plan, MemberFilter? filter)
    {
        MappedList<CallableSlot, IdlFunction> declared = Callables(scope, plan.Constructors, filter);
        if (!plan.HasImplicitConstructor || filter?.KeepsConstructors == false)
        {
            return declared;
        }

        var @implicit = new IdlFunction(
            name,
            "",
            Tags.None.With(Tag.Implicit, true).With(Tag.Unbindable, Unbindable.ReasonForDefaultValue(scope.Type)),
            scope.Path with { Kind = EntityKind.Callable, Member = ".ctor", Signature = "()" },
            [],
            [scope.Instance with { Name = IdlArgument.NewInstance }],
            plan.Constructors.Count == 0 ? 0 : 1);
        return new MappedList<int, IdlFunction>([.. Enumerable.Range(-1, declared.Count + 1)], index => index < 0 ? @implicit : declared[index]);
    }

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
        foreach (NamedSig each in ShownInterfaces(scope.Type))
        {
            aliases.Add(budget.Spend(TypeAlias.Of(each, scope.Generics)));
        }

        aliases.Sort(StringComparer.Ordinal);
        return aliases;
    }
}
