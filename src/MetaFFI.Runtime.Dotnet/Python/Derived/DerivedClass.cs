using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Emits the .NET type of a Python class. Classes that refer to one another are emitted together.</summary>
internal sealed class DerivedClass
{
    private const MethodAttributes Accessor =
        MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.SpecialName | MethodAttributes.HideBySig;

    private static readonly Dictionary<Type, OverridePlan> Plans = [];

    private readonly ClassDefinition _definition;
    private readonly OverridePlan _plan;
    private readonly TypeBuilder _type;
    private readonly bool _isFirstInPython;
    private readonly List<(string Field, PythonCallback Callback)> _callbacks = [];

    private DerivedClass(ClassDefinition definition, ModuleBuilder module, List<DerivedClass> earlier)
    {
        DerivedClass? sibling = earlier.Find(each => each._definition.Class == definition.Base);
        Type parent = sibling?._type ?? TypeSpecs.Read(definition.Base);
        OverridePlan? inherited = sibling?._plan ?? Plans.GetValueOrDefault(parent);
        _definition = definition;
        _isFirstInPython = inherited is null;
        _plan = new OverridePlan(definition, inherited?.Root ?? parent, inherited);
        string name = AssemblyIndex.Join(definition.Namespace, definition.Name);
        name += earlier.Exists(each => each._type.FullName == name) ? $"_{earlier.Count}" : "";
        _type = module.DefineType(name, TypeAttributes.Public | (_plan.Missing.Count > 0 ? TypeAttributes.Abstract : 0), parent);
    }

    /// <summary>The nearest base that was not written in Python.</summary>
    public static Type RootOf(Type derived) => Plans[derived].Root;

    public static void RefuseIfAbstract(Type derived)
    {
        if (Plans[derived].Missing is [_, ..] missing)
        {
            string members = string.Join(" or ", missing.Distinct());
            throw new CallException($"{derived.Name} cannot be constructed, since it does not define {members}");
        }
    }

    /// <summary>A base comes before the classes that derive from it.</summary>
    public static void Define(ClassDefinition[] definitions)
    {
        // Each group has an assembly of another name, since a later one may refer to several.
        ModuleBuilder module = GeneratedTypes.NewModule([], $"PythonClasses{Plans.Count}");
        var classes = new List<DerivedClass>();
        Array.ForEach(definitions, definition => classes.Add(new DerivedClass(definition, module, classes)));
        Dictionary<nint, TypeBuilder> unfinished = classes.ToDictionary(each => each._definition.Class, each => each._type);
        classes.ForEach(each => each.DefineMembers(unfinished));
        List<Type> types = classes.ConvertAll(each => each.Finish());
        foreach ((DerivedClass each, Type type) in classes.Zip(types))
        {
            Plans[type] = each._plan;
            ClassTable.Add(type, each._definition.Class);
        }
    }

    private void DefineMembers(Dictionary<nint, TypeBuilder> unfinished)
    {
        Array.ForEach(_plan.Interfaces, _type.AddInterfaceImplementation);
        CustomAttributes.Read(_definition.Attributes).ForEach(_type.SetCustomAttribute);
        if (_isFirstInPython)
        {
            _type.AddInterfaceImplementation(typeof(IPythonDerived));
            FieldBuilder half = _type.DefineField("<Half>", typeof(PythonHalf), FieldAttributes.Private);
            PropertyInfo declared = typeof(IPythonDerived).GetProperties()[0];
            const MethodAttributes Hidden = MethodAttributes.Private | MethodAttributes.Virtual | MethodAttributes.NewSlot;
            _type.DefineMethodOverride(GeneratedTypes.DefineGetter(_type, "<Half>", half, Hidden), Carriers.Required(declared.GetMethod));
            _type.DefineMethodOverride(GeneratedTypes.DefineSetter(_type, "<Half>", half, Hidden), Carriers.Required(declared.SetMethod));
        }

        Array.ForEach(_definition.Fields, field => DefineData(field, unfinished));
        var signatures = new HashSet<string>();
        foreach (Override each in _plan.Overrides)
        {
            IEnumerable<Type> parameters = each.Method.GetParameters().Select(parameter => parameter.ParameterType);
            string signature = $"{each.Method.Name}`{each.Method.GetGenericArguments().Length}({string.Join(',', parameters)})";
            DefineOverride(each, isFirstOfItsSignature: signatures.Add(signature));
        }

        DefineConstructor(unfinished);
    }

    private void DefineData(Annotated data, Dictionary<nint, TypeBuilder> unfinished)
    {
        var nullability = new List<byte>();
        Type type = TypeSpecs.Resolve(data.Spec, unfinished, nullability);
        string name = PythonNames.ToDotnet(data.Name);
        FieldBuilder field = _type.DefineField($"<{name}>k__BackingField", type, FieldAttributes.Private);
        PropertyBuilder property = _type.DefineProperty(name, PropertyAttributes.None, CallingConventions.HasThis, type, null);
        property.SetGetMethod(GeneratedTypes.DefineGetter(_type, name, field, Accessor));
        property.SetSetMethod(GeneratedTypes.DefineSetter(_type, name, field, Accessor));
        CustomAttributes.Read(data.Attributes).ForEach(property.SetCustomAttribute);
        if (nullability.Count > 0)
        {
            ConstructorInfo flags = Carriers.Required(typeof(NullableAttribute).GetConstructor([typeof(byte[])]));
            property.SetCustomAttribute(new CustomAttributeBuilder(flags, [nullability.ToArray()]));
            field.SetCustomAttribute(new CustomAttributeBuilder(flags, [nullability.ToArray()]));
        }
    }

    private void DefineOverride(Override each, bool isFirstOfItsSignature)
    {
        MethodInfo model = each.Method;
        MethodAttributes declared = model.IsPublic ? MethodAttributes.Public : MethodAttributes.Family;
        MethodAttributes access = isFirstOfItsSignature ? declared : MethodAttributes.Private;
        bool reusesSlot = isFirstOfItsSignature && model.DeclaringType is { IsInterface: false };
        MethodAttributes kind = MethodAttributes.Virtual | MethodAttributes.HideBySig | (model.Attributes & MethodAttributes.SpecialName);
        string name = isFirstOfItsSignature ? model.Name : $"{model.DeclaringType}.{model.Name}";
        MethodBuilder method = _type.DefineMethod(name, access | kind | (reusesSlot ? 0 : MethodAttributes.NewSlot));
        GeneratedTypes.CopyTypeParameters(method, model);
        GeneratedTypes.CopySignature(method, model, type => type);
        CustomAttributes.Read(each.Member.Attributes).ForEach(method.SetCustomAttribute);

        var signature = Callee.Of(model);
        const FieldAttributes Shared = FieldAttributes.Private | FieldAttributes.Static;
        FieldBuilder callback = _type.DefineField($"<Callback>{_callbacks.Count}", typeof(object), Shared);
        _callbacks.Add((callback.Name, new PythonCallback(signature) { Dispatch = each.Dispatch, Name = Py.Intern(each.Member.Name) }));
        new PythonCallbackEmitter(signature, method.GetILGenerator()).EmitOverride(callback);
        _type.DefineMethodOverride(method, model);
    }

    /// <summary>It calls no constructor of the base: <c>__init__</c> does, with arguments that only it knows.</summary>
    private void DefineConstructor(Dictionary<nint, TypeBuilder> unfinished)
    {
        Annotated[] parameters = _definition.ConstructorParameters ?? [];
        Type[] types = Array.ConvertAll(parameters, parameter => TypeSpecs.Resolve(parameter.Spec, unfinished));
        MethodAttributes access = _definition.ConstructorParameters is null ? MethodAttributes.Private : MethodAttributes.Public;
        ConstructorBuilder constructor = _type.DefineConstructor(access, CallingConventions.HasThis, types);
        ILGenerator il = constructor.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, types.Length);
        il.Emit(OpCodes.Newarr, typeof(object));
        for (int i = 0; i < types.Length; i++)
        {
            ParameterBuilder parameter = constructor.DefineParameter(i + 1, ParameterAttributes.None, parameters[i].Name);
            CustomAttributes.Read(parameters[i].Attributes).ForEach(parameter.SetCustomAttribute);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldc_I4, i);
            il.Emit(OpCodes.Ldarg, (short)(i + 1));
            il.Emit(OpCodes.Box, types[i]);
            il.Emit(OpCodes.Stelem_Ref);
        }

        il.EmitCall(typeof(PythonHalf), nameof(PythonHalf.ConstructForDotnet));
        il.Emit(OpCodes.Ret);
    }

    private Type Finish()
    {
        try
        {
            Type type = _type.CreateType();
            const BindingFlags Shared = BindingFlags.NonPublic | BindingFlags.Static;
            _callbacks.ForEach(each => type.GetField(each.Field, Shared)?.SetValue(null, each.Callback));
            return type;
        }
        catch (TypeLoadException error)
        {
            throw new CallException($"{_definition.Name} cannot be a .NET class: {error.Message}", error);
        }
    }
}
