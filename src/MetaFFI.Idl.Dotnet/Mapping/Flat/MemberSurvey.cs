using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What the names of one class's functions are made from, and which functions it has beside its members.</summary>
internal readonly record struct FlatNaming(string Class, TypeWords Words, bool HasReleaser, bool HasShorterForms);

/// <summary>Reads from one class's signatures which members can be bound, and their names and costs. It maps none.</summary>
internal sealed class MemberSurvey
{
    // A cost is the room that a function takes in the one Java method that loads its module. 1,200 with one parameter are known to fit.
    /// <summary>For the call that loads it, with its path and its two arrays of types.</summary>
    private const int BytecodePerFunction = 22;

    /// <summary>For making one type's description and storing it in its array.</summary>
    private const int BytecodePerArgument = 19;

    // Together these give a size that no function's JSON is below: its fixed keys, and those of each argument.
    private const int LeastJsonPerBytecode = 5;
    private const int LeastJsonBesideBytecode = 45;

    /// <summary>Threads share the totals, so each adds to them in steps. A step is small beside any limit.</summary>
    private const int MembersBetweenCounts = 1024;

    private readonly SelectedType _selected;
    private readonly FlatNaming _naming;
    private readonly TypeMapper _types;
    private readonly ModuleNotes? _notes;
    private readonly SurveyTotals? _totals;
    private readonly ClassPlan _plan;
    private long _uncountedBytes;
    private int _uncountedMembers;

    /// <summary>With <paramref name="globals"/> it gives only those, or only the functions.</summary>
    public MemberSurvey(SelectedType selected, FlatNaming naming, ModuleScope scope, SurveyTotals? totals, bool? globals)
    {
        _selected = selected;
        _naming = naming;
        _types = scope.Types;
        _totals = totals;

        // Only the first survey counts and takes notes.
        _notes = totals is null ? null : scope.Notes;
        _plan = new ClassPlan(Type, naming.Class, scope.Hierarchy, scope.Options.Inherited);
        Members = new List<FlatMember>(globals == true ? 0 : _plan.Constructors.Count + _plan.Methods.Count + (2 * _plan.Values.Count) + 2);
        if (selected.IsKept && _notes is not null)
        {
            Array.ForEach(TypeHierarchy.AncestryOf(Type).MissingAssemblies, _notes.AddUnresolved);
        }

        if (globals != true)
        {
            AddCallables();
        }

        foreach (ValueSlot value in _plan.Values)
        {
            AddValue(value, globals);
        }

        if (naming.HasReleaser && globals != true)
        {
            AddOwn(FlatKind.Releaser, canBind: true, selected.IsKept);
        }

        Count();
    }

    /// <summary>With those that a filter leaves out.</summary>
    public List<FlatMember> Members { get; }

    public int Omitted { get; private set; }

    private DefinedType Type => _selected.Type;

    /// <summary>Those that are kept, ready to be mapped.</summary>
    public List<FlatMember> Distinguished()
    {
        _plan.TellNamesakesApart();
        Members.RemoveAll(member => !member.IsKept);
        return Members;
    }

    /// <summary>The same, in the order of the class layout.</summary>
    public List<FlatMember> InOrder()
    {
        _plan.NumberOverloads();
        List<FlatMember> members = Distinguished();

        // The callables lie together, after the implicit constructor.
        int first = Math.Max(0, members.FindIndex(member => member.Callable is not null));
        members.Sort(first, members.Count(member => member.Callable is not null), Comparer<FlatMember>.Create(ByNameAndOverload));
        return members;
    }

    private static int ByNameAndOverload(FlatMember first, FlatMember second)
    {
        int order = first.Kind != second.Kind
            ? (int)first.Kind - (int)second.Kind
            : string.CompareOrdinal(first.Callable?.Name, second.Callable?.Name);
        return order != 0 ? order : Nullable.Compare(first.Callable?.OverloadIndex, second.Callable?.OverloadIndex);
    }

    private static int CostOf(int arguments) => BytecodePerFunction + (BytecodePerArgument * arguments);

    private static long LeastJsonOf(long cost) => (cost * LeastJsonPerBytecode) + LeastJsonBesideBytecode;

    private bool NeedsTypeArguments(Member member, Supertype? from) =>
        Type.TotalArity > 0 || (from is not null && member.IsStatic && member.Owner.TotalArity > 0);

    private void AddCallables()
    {
        if (_plan.HasImplicitConstructor)
        {
            bool isKept = _selected.IsKept && _selected.Members?.KeepsConstructors != false;
            AddOwn(FlatKind.ImplicitConstructor, Unbindable.ReasonForDefaultValue(Type) is null, isKept);
        }

        _plan.Constructors.ForEach(AddCallable);
        _plan.Methods.ForEach(AddCallable);
    }

    private void AddOwn(FlatKind kind, bool canBind, bool isKept)
    {
        if (Admit(canBind && Type.TotalArity == 0, isKept, CostOf(1)))
        {
            Members.Add(new FlatMember(kind, _naming.Class, NameOf(kind, ""), CostOf(1), isKept));
        }
    }

    private void AddCallable(CallableSlot slot)
    {
        MethodMember method = slot.Method.Member;
        bool isKept = _selected.IsKept && _selected.Members?.Keeps(slot) != false;
        try
        {
            var shape = new CallShape(slot.Method, _types, isKept ? _notes : null);
            int optionalCount = _naming.HasShorterForms ? shape.CountOptional(method) : 0;
            int cost = CostOf(shape.ParameterCount + shape.ReturnValueCount) * (1 + Math.Min(optionalCount, HostFit.MostShorterForms));
            int longerCount = Math.Max(shape.ParameterCount, shape.ReturnValueCount);
            bool canBind = method.Arity == 0 && !NeedsTypeArguments(method, slot.Method.From)
                && Unbindable.Reason(Type, method, shape.UsesRefStruct, longerCount) is null;

            // A signature that is too long to bind is never written, yet takes as long to read as many members.
            _uncountedBytes += longerCount > Unbindable.MostArguments ? LeastJsonOf(cost) : 0;
            if (Admit(canBind, isKept, cost))
            {
                FlatKind kind = method.IsConstructor ? FlatKind.Constructor : FlatKind.Method;
                string name = NameOf(kind, slot.Name, slot.Source.Member is EventMember ? null : shape);
                Members.Add(new FlatMember(kind, _naming.Class, name, cost, isKept) { Callable = slot, OptionalCount = optionalCount });
            }
        }
        catch (BadImageFormatException damage)
        {
            Omit(method, damage, isKept, paths: 1);
        }
        catch (LimitExceededException error)
        {
            throw MemberMapper.Report(method, error);
        }
    }

    private void AddValue(ValueSlot slot, bool? globals)
    {
        Member member = slot.Source.Member;
        if (globals == !member.IsStatic)
        {
            return;
        }

        bool isKept = _selected.IsKept && _selected.Members?.Keeps(slot) != false;
        try
        {
            bool isRefStruct = _types.IsRefStruct(slot.Source.Read(member.ReadValueType(), default), isKept ? _notes : null);
            int cost = CostOf(member.IsStatic ? 1 : 2);
            bool hasGetter = slot.Has(isSetter: false) && Admit(CanBind(slot, slot.Getter, isRefStruct), isKept, cost);
            bool hasSetter = slot.Has(isSetter: true) && Admit(CanBind(slot, slot.Setter, isRefStruct), isKept, cost);
            var value = new FlatValue(slot, hasGetter, hasSetter);
            if ((hasGetter || hasSetter) && member.IsStatic)
            {
                Add(FlatKind.Global, value, hasGetter && hasSetter ? 2 * cost : cost, isKept);
                return;
            }

            if (hasGetter)
            {
                Add(FlatKind.Getter, value, cost, isKept);
            }

            if (hasSetter)
            {
                Add(FlatKind.Setter, value, cost, isKept);
            }
        }
        catch (BadImageFormatException damage)
        {
            Omit(member, damage, isKept, paths: slot.Has(isSetter: false) && slot.Has(isSetter: true) ? 2 : 1);
        }
        catch (LimitExceededException error)
        {
            throw MemberMapper.Report(member, error);
        }
    }

    private void Omit(Member member, BadImageFormatException damage, bool isKept, int paths)
    {
        Omitted += isKept ? paths : 0;
        DamagedMember.Warn(isKept ? _notes : null, member, damage);
    }

    private bool CanBind(ValueSlot slot, Accessor? accessor, bool isRefStruct)
    {
        MethodMember? method = accessor?.Method.Member;
        return !NeedsTypeArguments(slot.Source.Member, slot.Source.From)
            && Unbindable.Reason(Type, method ?? slot.Source.Member, isRefStruct) is null;
    }

    private void Add(FlatKind kind, FlatValue value, int cost, bool isKept) =>
        Members.Add(new FlatMember(kind, _naming.Class, NameOf(kind, value.Slot.Name), cost, isKept) { Value = value });

    private bool Admit(bool canBind, bool isKept, int cost)
    {
        Omitted += isKept && !canBind ? 1 : 0;
        _uncountedBytes += isKept && canBind ? LeastJsonOf(cost) : 0;
        if (++_uncountedMembers == MembersBetweenCounts)
        {
            Count();
        }

        return canBind;
    }

    private void Count()
    {
        _totals?.Add(_uncountedBytes, _uncountedMembers);
        (_uncountedBytes, _uncountedMembers) = (0, 0);
    }

    /// <summary>The types are there even with no overload, so that a later overload renames nothing.</summary>
    private string NameOf(FlatKind kind, string member, CallShape? shape = null)
    {
        var name = new OverloadWords(stackalloc char[TextBuilder.StackSize], _naming.Words, _naming.Class, FlatMember.PartOf(kind, member));
        if (shape is { } typed)
        {
            name.AddTypes(typed);
        }

        string text = FlatIdentifier.OfEntity(name.ToString());
        // A name that will be cut is held whole until then, and takes as long as many members.
        _uncountedBytes += Math.Max(0, text.Length - FlatIdentifier.MostBytes);
        return text;
    }
}
