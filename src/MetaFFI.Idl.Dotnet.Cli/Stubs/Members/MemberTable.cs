using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>The members that one class declares, under their Python names.</summary>
internal sealed class MemberTable
{
    private readonly StubType _type;

    public MemberTable(StubType type, IdlClass @class)
    {
        _type = type;
        Constructors = [.. @class.Constructors.Where(CanBeCalled).Select(constructor => Read("__init__", constructor))];
        foreach (IdlFunction method in @class.Methods.Where(CanBeCalled))
        {
            AddMethod(method);
        }

        foreach (IdlField field in @class.Fields)
        {
            AddValue(field);
        }
    }

    public Overload[] Constructors { get; }

    public OrderedDictionary<string, List<Overload>> Methods { get; } = [];

    public OrderedDictionary<string, Value> Values { get; } = [];

    /// <summary>Each by its <c>add</c> accessor.</summary>
    public OrderedDictionary<string, Overload> Events { get; } = [];

    /// <summary>Its extension methods, as they read on their receivers.</summary>
    public List<Overload> Extensions { get; } = [];

    public List<(TypeName From, TypeName To)> Conversions { get; } = [];

    /// <summary>What a Python class must still define to derive from it.</summary>
    public IReadOnlySet<string> AbstractNames => field ??= ReadAbstractNames();

    public bool Has(string name) => Methods.ContainsKey(name) || Values.ContainsKey(name) || Events.ContainsKey(name);

    private static bool CanBeCalled(IdlFunction? function) =>
        function is not null && function.Tags[Tag.Unbindable] is null or Unbindable.Protected or Unbindable.AbstractClass;

    /// <summary>The IDL renames a parameter that is called as its result is.</summary>
    private static string ParameterName(string name, int position) =>
        name == IdlArgument.Result + "_in" ? IdlArgument.Result
        : PythonNames.IsUsable(name) && name != "self" ? PythonNames.Of(name)
        : $"_{position}";

    private HashSet<string> ReadAbstractNames()
    {
        if (!_type.IsAbstract)
        {
            return [];
        }

        IEnumerable<StubType> bases = _type.Ancestry.Bases.Select(each => each.Type).Where(each => each.IsInterface == _type.IsInterface);
        return
        [
            .. bases.SelectMany(each => each.Members.AbstractNames).Where(name => !Has(name)),
            .. Methods.Where(group => !group.Key.StartsWith('_') && group.Value.Exists(each => each.IsAbstract)).Select(group => group.Key),
            .. Values.Values.Where(value => value.IsAbstract).Select(value => value.Name),
        ];
    }

    private void AddMethod(IdlFunction function)
    {
        if (function.Path.Member != function.Name && Uri.UnescapeDataString(function.Path.Member ?? "") != function.Name)
        {
            return;
        }

        Overload method = Read(PythonNames.Of(function.Name), function);
        if (!PythonNames.IsUsable(function.Name) || (_type.Key == WellKnown.Object && function.Name == "Equals" && method.IsStatic))
        {
            return;
        }

        if (function.Name == "op_Implicit" && method is { Parameters: [var from], Results: [var to] })
        {
            Conversions.Add((from.Type, to.WithoutMark));
        }

        bool isAdder = function.Tags.Has(Tag.Event) && function.Name.StartsWith("add_", StringComparison.Ordinal);
        if (isAdder && PythonNames.IsUsable(function.Name[4..]))
        {
            Events[PythonNames.Of(function.Name[4..])] = method;
        }

        Extensions.AddRange(SpecialMethods.AsExtension(method));
        foreach (Overload form in SpecialMethods.FormsOf(method))
        {
            (Methods.GetValueOrDefault(form.Name) ?? (Methods[form.Name] = [])).Add(form);
        }
    }

    private void AddValue(IdlField field)
    {
        (IdlArgument value, IdlFunction? getter, IdlFunction? setter) = field;
        bool hasItsName = Uri.UnescapeDataString((getter ?? setter)?.Path.Member ?? "") == value.Name;
        bool isUsable = PythonNames.IsUsable(value.Name) && !Methods.ContainsKey(value.Name);
        if (hasItsName && isUsable && (CanBeCalled(getter) || CanBeCalled(setter)))
        {
            string name = PythonNames.Of(value.Name);
            Values[name] = new Value(name, value, TypeOf(value, [], []), CanBeCalled(getter), CanBeCalled(setter))
            {
                IsInitializable = setter is { Path.InstanceRequired: true } && !setter.Tags.Has(Tag.Unbindable),
            };
        }
    }

    private Overload Read(string name, IdlFunction function)
    {
        string[] declared = function.Tags.ListOf(Tag.GenericParameters);
        TypeName[] marked = Array.ConvertAll(declared, each => new TypeName(StubType.OfMethod + each, []));
        IdlArgument[] inputs = function.Inputs;
        var parameters = new Parameter[inputs.Length];
        bool isRestOptional = true;
        for (int i = inputs.Length - 1; i >= 0; i--)
        {
            bool isParams = inputs[i].Tags.Has(Tag.Varargs) && i == inputs.Length - 1;
            isRestOptional &= isParams || inputs[i].IsOptional || inputs[i].Tags.Has(Tag.Default);
            TypeName type = TypeOf(inputs[i], declared, marked);
            bool takesNull = inputs[i].Tags[Tag.Default] == "null" || (!_type.Tags.Has(Tag.NullableAware) && _type.Catalog.MayBeNull(type));
            parameters[i] = new Parameter(ParameterName(inputs[i].Name, i), takesNull ? type.WithMark : type, isRestOptional, isParams);
        }

        // A span is written in place.
        static bool IsSpan(IdlArgument output) => output.Tags[Tag.ByRef] == "ref" && WellKnown.IsSpan(TypeName.Parse(output.Type.Alias));
        IEnumerable<IdlArgument> outputs = function.Outputs.Where(each => !IsSpan(each));
        return new Overload(name, _type, function, parameters, [.. outputs.Select(each => TypeOf(each, declared, marked))])
        {
            TypeParameters = Array.ConvertAll(marked, each => each.Name),
            IsStatic = function.Tags.Has(Tag.Static),
        };
    }

    private TypeName TypeOf(IdlArgument argument, string[] ofMethod, TypeName[] marked)
    {
        TypeName type = _type.Parse(argument.Tags[Tag.NullableAlias] ?? argument.Type.Alias).Substitute(ofMethod, marked);
        return argument.Tags.Has(Tag.Nullable) ? type.WithMark : type;
    }
}
