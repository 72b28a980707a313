using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Selection;

/// <summary>
/// Which members a class has, with their names, order and overload indices. Filters come after, and so change none of these.
/// </summary>
internal sealed class ClassPlan
{
    private readonly DefinedType _type;
    private readonly string _className;
    private readonly TypeHierarchy _hierarchy;
    private readonly List<Member> _declared;
    private bool _areNamesakesApart;

    public ClassPlan(DefinedType type, string className, TypeHierarchy hierarchy, bool withInherited)
    {
        _type = type;
        _className = className;
        _hierarchy = hierarchy;
        _declared = PublicMembers.AsDeclared(type, hierarchy.WithProtected);
        if (type.Shape.Kind == TypeKind.Delegate)
        {
            _declared.RemoveAll(member => member is not MethodMember { Name: "Invoke" });
        }

        foreach (Member member in _declared)
        {
            Add(new Placed<Member>(member, null));
        }

        if (withInherited)
        {
            AddInherited();
        }

        HasImplicitConstructor = type.Shape.Kind == TypeKind.Struct && !DeclaresParameterlessConstructor(type);
        NameValues();
    }

    /// <summary>Without the implicit one, which comes before them.</summary>
    public List<CallableSlot> Constructors { get; } = [];

    public List<CallableSlot> Methods { get; } = [];

    public List<ValueSlot> Values { get; } = [];

    public bool HasImplicitConstructor { get; }

    /// <summary>Entity paths need this. It spells every signature, so it waits until they are wanted.</summary>
    public void TellNamesakesApart()
    {
        if (!_areNamesakesApart)
        {
            _areNamesakesApart = true;
            Namesakes.TellApart(_declared);
        }
    }

    /// <summary>Puts the constructors and the methods in order.</summary>
    public void NumberOverloads()
    {
        TellNamesakesApart();
        NumberOverloads(Constructors, HasImplicitConstructor ? 1 : 0);
        NumberOverloads(Methods, 0);
    }

    /// <summary>The supertypes whose members a class shows, nearest first.</summary>
    private static IEnumerable<Supertype> InheritsFrom(DefinedType type)
    {
        IEnumerable<Supertype> all = type.Shape.Kind switch
        {
            TypeKind.Delegate => [],
            TypeKind.Interface => TypeHierarchy.InterfacesOf(type),
            _ => TypeHierarchy.BaseTypesOf(type),
        };
        return all.Where(each => each.Type is { Known: not KnownType.Object, IsVisible: true });
    }

    private static bool DeclaresParameterlessConstructor(DefinedType type) =>
        type.Definition.GetMethods().Select(type.Module.Reader.GetMethodDefinition)
        .Where(method => type.Module.Reader.StringComparer.Equals(method.Name, ".ctor"))
        .Any(constructor => type.Module.Signatures.ReadShape(constructor.Signature).ParameterCount == 0);

    private static void NumberOverloads(List<CallableSlot> slots, int numberedBefore)
    {
        slots.Sort(CompareOverloads);
        for (int start = 0, end; start < slots.Count; start = end)
        {
            for (end = start + 1; end < slots.Count && slots[end].Name == slots[start].Name; end++)
            {
            }

            // Protected overloads come last, so that the option which adds them moves no public one.
            bool isOnlyPublic = end - start > 1 && !IsProtected(slots[start]) && IsProtected(slots[start + 1]);
            for (int i = isOnlyPublic ? start + 1 : start; i < end && numberedBefore + end - start > 1; i++)
            {
                slots[i].OverloadIndex = numberedBefore + i - start + 1;
            }
        }
    }

    private static bool IsProtected(CallableSlot slot) => slot.Method.Member.IsProtected;

    private static int CompareOverloads(CallableSlot x, CallableSlot y)
    {
        (MethodMember first, MethodMember second) = (x.Method.Member, y.Method.Member);
        int order = string.CompareOrdinal(x.Name, y.Name);
        order = order != 0 ? order : first.IsProtected.CompareTo(second.IsProtected);
        order = order != 0 ? order : first.ParameterCount - second.ParameterCount;
        order = order != 0 ? order : EntityPaths.CompareSignatures(first, second);
        order = order != 0 ? order : string.CompareOrdinal(first.Name, second.Name);
        return order != 0 ? order : string.CompareOrdinal(first.Owner.DottedName, second.Owner.DottedName);
    }

    /// <summary>Sorts the fields. Where two would share a name, one that is spelled so in the source keeps it.</summary>
    private void NameValues()
    {
        Values.Sort(CompareValues);
        bool hasClash = false;
        for (int i = 1; i < Values.Count; i++)
        {
            hasClash |= Values[i].Name == Values[i - 1].Name;
        }

        if (hasClash)
        {
            TellNamesakesApart();
            Values.Sort(CompareValues);
            foreach ((int index, string name) in new UniqueNames().TakeAll(Values.ConvertAll(value => value.Name)).Index())
            {
                Values[index] = Values[index] with { Name = name };
            }

            Values.Sort(CompareValues);
        }
    }

    private static int CompareValues(ValueSlot x, ValueSlot y)
    {
        (Member first, Member second) = (x.Source.Member, y.Source.Member);
        int order = string.CompareOrdinal(x.Name, y.Name);
        order = order != 0 ? order : (first.Name != x.Name).CompareTo(second.Name != y.Name);
        return order != 0
            ? order
            : string.CompareOrdinal(DocumentationId.Of(first) + first.LongSignature, DocumentationId.Of(second) + second.LongSignature);
    }

    private void AddInherited()
    {
        HashSet<string> hidden = [.. _declared.Select(member => DocumentationId.SlotOf(member))];
        var budget = TextBudget.ForManyItems("the text of its inherited members");
        foreach (Supertype supertype in InheritsFrom(_type))
        {
            // Members of one supertype do not hide each other, even where their type arguments make them alike.
            (Member Member, string Slot)[] visible = [.. _hierarchy.MembersOf(supertype)
                .Where(member => member is not MethodMember { IsConstructor: true })
                .Select(member => (member, Slot: budget.SpendOnItem(DocumentationId.SlotOf(member, supertype.Signature))))
                .Where(each => !hidden.Contains(each.Slot))];
            foreach ((Member member, string slot) in visible)
            {
                hidden.Add(slot);
                Add(new Placed<Member>(member, supertype));
            }
        }
    }

    private void Add(Placed<Member> source)
    {
        switch (source.Member)
        {
            case MethodMember { IsConstructor: true } constructor:
                Constructors.Add(new CallableSlot(new(constructor, null), source, _className));
                break;
            case MethodMember method:
                AddMethod(new(method, source.From), source);
                break;
            case EventMember @event:
                Array.ForEach(@event.Accessors, accessor => AddMethod(new(accessor, source.From), source));
                break;
            case PropertyMember property:
                AddProperty(property, source);
                break;
            default:
                Values.Add(new ValueSlot(source, Identifier.From(source.Member.Name)));
                break;
        }
    }

    private void AddMethod(Placed<MethodMember> method, Placed<Member> source) =>
        Methods.Add(new CallableSlot(method, source, Identifier.From(method.Member.Name)));

    private void AddProperty(PropertyMember property, Placed<Member> source)
    {
        Accessor? getter = FindAccessor(property, source.From, each => each.Getter);
        Accessor? setter = FindAccessor(property, source.From, each => each.Setter);
        if (!property.HasParameters)
        {
            Values.Add(new ValueSlot(source, Identifier.From(property.Name), getter, setter));
            return;
        }

        foreach (Accessor accessor in new[] { getter, setter }.OfType<Accessor>())
        {
            AddMethod(accessor.Method, source);
        }
    }

    /// <summary>An override may replace one accessor and leave the other to its base class.</summary>
    private Accessor? FindAccessor(PropertyMember property, Supertype? from, Func<PropertyMember, MethodMember?> select)
    {
        if (select(property) is { } own)
        {
            return new Accessor(new(own, from), property);
        }

        foreach (Supertype baseType in property.AnyAccessor.IsOverride ? TypeHierarchy.BaseTypesOf(property.Owner) : [])
        {
            if (_hierarchy.FindCounterpart(baseType, property) is not PropertyMember overridden)
            {
                continue;
            }

            if (select(overridden) is { } inherited)
            {
                NamedSig onThisClass = baseType.Signature.Substitute(new TypeArguments(from?.Signature.Arguments ?? [], []));
                return new Accessor(new(inherited, baseType with { Signature = onThisClass }), overridden);
            }

            if (!overridden.AnyAccessor.IsOverride)
            {
                break;
            }
        }

        return null;
    }
}
