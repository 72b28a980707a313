using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The functions of the extension module. <c>_native.pyi</c> says what each takes and gives.</summary>
internal static unsafe class Commands
{
    public static void AddTo(nint module)
    {
        void Add(string name, Func<CommandArguments, object?> run)
        {
            using var key = new Owned(Py.Intern(name));
            using var function = new Owned(new CommandSite(name, run).NewCallable());
            Py.Check(CPython.PyObject_SetAttr(module, key, function));
        }

        AddForTypes(Add);
        AddForMembers(Add);
        AddForValues(Add);
        AddForPythonTypes(Add);
    }

    private static void AddForTypes(Action<string, Func<CommandArguments, object?>> add)
    {
        add("set_metaclass", given => Wrappers.PlainMetaclass = Py.NewReference(given[0]));
        add("load", given => Load(Array.ConvertAll(Py.ItemsOf(given[0]), Py.ToText)));
        add("namespace_exists", given => Namespaces.Exists(given.Text(0)));
        add("names_in", given => Tuple(Namespaces.NamesIn(given.Text(0), given.Flag(1))));
        add("find_class", given => ClassOf(Namespaces.FindType(given.Text(0), given.Text(1))));
        add("find_nested", given => ClassOf(Namespaces.FindNested(given.Type(0), given.Text(1), given.Flag(2))));
        add("generic_class", given => ClassOf(Namespaces.WithArguments(given.Type(0), given.Types(1))));
        add("type_of", given => given.Type(0));
        add("kind_of", given => KindOf(given.Type(0)));
        add("is_instance", given => IsInstance(given[0], given.Type(1)));
        add("is_subclass", given => Is(given.Type(0), given.Type(1)));
    }

    private static void AddForMembers(Action<string, Func<CommandArguments, object?>> add)
    {
        add("method", given => new HandedOver(Attributes.SiteFor(Access.Call, given.Text(0)).NewCallable()));
        add("getter", given => new HandedOver(Attributes.SiteFor(Access.Get, given.Text(0)).NewCallable()));
        add("operator", given => new HandedOver(Attributes.SiteFor(Access.Operator, given.Text(0)).NewCallable()));
        add("with_types", given => new HandedOver(Site.Of(given[0]).WithTypeArguments(given.Types(1)).NewCallable(SelfOf(given[0]))));
        add("describe", given => Site.Of(given[0]).Describe(SelfOf(given[0])));
        add("describe_constructors", given => new MemberSite(Access.Construct, "", given.Type(0), Receiver.None).Describe(0));
        add("identify", given => Tuple([Site.Of(given[0]).Name, Site.Of(given[0]).Handle, SelfOf(given[0])]));
        add("is_static", given => Py.TypeOf(given[0]) == Py.Extension.PropertyType && ((Descriptor*)given[0])->OnObject == 0);
        add("get_attribute", given => Attributes.Get(given[0], given.Text(1)));
        add("names_of", given => Tuple(Attributes.NamesOf(given.Object<object>(0))));
    }

    private static void AddForValues(Action<string, Func<CommandArguments, object?>> add)
    {
        add("cast", given => new HandedOver(Casts.Cast(given.Type(0), given[1])));
        add("equals", given => AreEqual(given.Object<object>(0), given[1]));
        add("cursor", given => new HandedOver(Cursor.New(given.Object<object>(0))));
        add("tuple_items", given => Tuple(ItemsOf(given.Object<object>(0))));
        add("by_value", given => given.Object<object>(0));
        add("from_handle", given => HandleTable.Get((long)CPython.PyLong_AsUnsignedLongLongMask(given[0])));
        add("handle_count", _ => HandleTable.Count);
        add("collect", _ => CycleCollector.Collect());
        add("note_on", given => PythonErrors.NoteOn(given.Object<Exception>(0)));
        add("new_exception", given => NewException(given));
    }

    private static void AddForPythonTypes(Action<string, Func<CommandArguments, object?>> add)
    {
        add("base_members", given => new HandedOver(ClassMembers.ForSubclass(given.Type(0))));
        add("data_property", given => new HandedOver(ClassMembers.NewDataProperty(PythonNames.ToDotnet(given.Text(0)))));
        add("define", given => Done(() => DerivedClass.Define(ClassDefinition.ReadAll(given[0]))));
        add("allocate", given => Done(() => PythonHalf.Allocate(given[0], given.Type(1), given[2])));
        add("construct_base", given => Done(() => PythonHalf.OfInstance(given[0]).Construct(given.From(1), given.Keywords)));
        add("succeed", given => Done(() => given.Object<Completion>(0).Succeed(given[1])));
        add("fail", given => Done(() => given.Object<Completion>(0).Fail(PythonException.For(given[1]))));
        add("cancel", given => Done(given.Object<Completion>(0).Cancel));
        add("anonymous", given => AnonymousTypes.New(given.Keywords, given.From(0)));
        add("record_operator", given => RecordedOperators.Record(given.Text(0), given.From(1)));
    }

    private static object? Done(Action work)
    {
        work();
        return null;
    }

    private static HostList Tuple(IEnumerable<object?> items) => new(items.ToArray());

    private static Borrowed? ClassOf(Type? type) => type is null ? null : new Borrowed(ClassTable.For(type).Pointer);

    private static nint SelfOf(nint member) => Py.TypeOf(member) == Py.Extension.CallableType ? ((Callable*)member)->Self : 0;

    private static object? Load(string[] paths)
    {
        try
        {
            using var unlocked = new Unlocked();
            Modules.Open(paths);
            return null;
        }
        catch (CallException error)
        {
            throw new BuiltInError("ImportError", error.Message);
        }
    }

    private static string KindOf(Type type) => type switch
    {
        { ContainsGenericParameters: true } => "open",
        { IsInterface: true } => "interface",
        _ when type.IsSealed || type == typeof(ValueType) || type == typeof(Enum) || type == typeof(Array) => "sealed",
        _ => type.IsAssignableTo(typeof(Delegate)) ? "sealed" : "class",
    };

    private static bool Is(Type type, Type wanted) =>
        wanted.IsAssignableFrom(type) || (wanted.IsGenericTypeDefinition && type.InstancesOf(wanted).Count > 0);

    /// <summary>Numbers and text come back by value, and are still what they were.</summary>
    private static bool IsInstance(nint value, Type wanted)
    {
        nint type = Py.TypeOf(value);
        bool isByValue = type == Py.IntType || type == Py.TextType || type == Py.FloatType || type == Py.BoolType;
        Wrapper* wrapper = Wrappers.Find(value);
        object? known = wrapper is not null ? HandleTable.Peek(wrapper->Handle)
            : isByValue ? PythonReader.Convert(value, typeof(object))
            : PythonReader.Unwrap(value);
        return known is not null && Is(known.GetType(), wanted);
    }

    /// <summary>What is Python's own, text aside, is left to say for itself.</summary>
    private static object AreEqual(object first, nint other)
    {
        object? second = Py.TypeOf(other) == Py.TextType ? Py.ToText(other) : TypedValue.Bare(PythonReader.Unwrap(other));
        second ??= first is Type ? ClassTable.Find(other)?.Type : null;
        using var unlocked = new Unlocked();
        return second is null ? new Borrowed(Py.NotImplemented) : first.Equals(second);
    }

    private static IEnumerable<object?> ItemsOf(object value) => value is ITuple tuple
        ? Enumerable.Range(0, tuple.Length).Select(index => tuple[index])
        : [CallSites.Invoke(Access.Get, value, "Key"), CallSites.Invoke(Access.Get, value, "Value")];

    private static HandedOver NewException(CommandArguments given)
    {
        ConstructorSite constructor = ClassTable.For(given.Type(0)).Constructor;
        object made = constructor.Construct(given.From(1), given.Keywords) ?? throw new InvalidOperationException();
        return new HandedOver(Wrappers.New(Py.Extension.WrapperType, made));
    }
}
