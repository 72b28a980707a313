using System.Reflection;
using MetaFFI.Runtime.Dotnet.Members;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The descriptors of a class. Each knows only its name, and leaves the rest to its first use.</summary>
internal static unsafe class ClassMembers
{
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static;

    [Flags]
    private enum Uses
    {
        OnObject = 1,
        OnClass = 2,
        Value = 4,
        Event = 8,
    }

    /// <summary>A dict of the names that the type adds to its base class.</summary>
    public static nint Of(Type type, bool isHidden)
    {
        var members = new List<MemberInfo>(isHidden ? [] : type.GetMembers(Public | BindingFlags.DeclaredOnly));
        if (type.IsInterface)
        {
            members.AddRange(type.GetInterfaces().Append(typeof(object)).SelectMany(each => each.GetMembers()));
        }
        else if (!isHidden && type.BaseType is { IsVisible: false })
        {
            members.AddRange(type.GetMembers(Public));
        }

        return Describe(type, members, Receiver.Object);
    }

    /// <summary>All that a subclass sees, as <c>base.Name</c> means it.</summary>
    public static nint ForSubclass(Type type)
    {
        static bool IsOpen(MemberInfo? member) => member switch
        {
            PropertyInfo property => Array.Exists(property.GetAccessors(nonPublic: true), IsOpen),
            EventInfo @event => IsOpen(@event.AddMethod),
            _ => member is MethodBase { IsPublic: true } or FieldInfo { IsPublic: true } || MemberLookup.IsProtected(member),
        };

        MemberInfo[] members = type.GetMembers(Public | BindingFlags.NonPublic | BindingFlags.FlattenHierarchy);
        return Describe(type, [.. members.Where(IsOpen)], Receiver.Base);
    }

    /// <summary>For an annotation of a Python class.</summary>
    public static nint NewDataProperty(string name)
    {
        MemberSite SiteFor(Access access) => new(access, name, typeof(IPythonDerived), Receiver.Object);
        return NewProperty(SiteFor(Access.Get), null, SiteFor(Access.Set));
    }

    private static nint NewProperty(Site? onObject, Site? onClass, Site setter) =>
        NewDescriptor(Py.Extension.PropertyType, onObject, onClass, setter);

    private static nint Describe(Type type, List<MemberInfo> members, Receiver receiver)
    {
        var uses = new Dictionary<string, int>();
        foreach (MemberInfo member in members)
        {
            uses.TryGetValue(member.Name, out int earlier);
            uses[member.Name] = earlier | (int)UsesOf(member);
        }

        using var dict = new Owned(PyDict_New());
        foreach (KeyValuePair<string, int> each in uses)
        {
            // A library must not replace what Python or the package keeps under such a name.
            if (each.Value != 0 && !each.Key.StartsWith("__", StringComparison.Ordinal))
            {
                using var name = new Owned(Py.Intern(PythonNames.Of(each.Key)));
                using var descriptor = new Owned(NewMember(type, each.Key, (Uses)each.Value, receiver));
                Py.Check(PyDict_SetItem(dict, name, descriptor));
            }
        }

        return Py.NewReference(dict);
    }

    private static Uses UsesOf(MemberInfo member) => member switch
    {
        MethodInfo method => Side(method.IsStatic),
        FieldInfo field => Uses.Value | Side(field.IsStatic),
        PropertyInfo property when (property.GetMethod ?? property.SetMethod) is { } accessor && !IsIndexer(property) =>
            Uses.Value | Side(accessor.IsStatic),
        EventInfo @event => Uses.Event | Side(@event.AddMethod?.IsStatic == true),
        _ => 0,
    };

    private static bool IsIndexer(PropertyInfo property)
    {
        try
        {
            return property.GetIndexParameters().Length > 0;
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            return false;
        }
    }

    private static Uses Side(bool isStatic) => isStatic ? Uses.OnClass : Uses.OnObject;

    private static nint NewMember(Type type, string name, Uses uses, Receiver receiver)
    {
        bool isStatic = (uses & Uses.OnClass) != 0;
        bool isOfObject = (uses & Uses.OnObject) != 0;
        Receiver ofClass = receiver == Receiver.Base ? Receiver.NoneInSubclass : Receiver.None;
        if ((uses & Uses.Event) != 0)
        {
            return Package.Call("_members.Event", name, isStatic);
        }

        if ((uses & Uses.Value) == 0)
        {
            var onObject = new MemberSite(Access.Call, name, type, receiver);
            Site onClass = isStatic ? new MemberSite(Access.Call, name, type, ofClass) : new UnboundSite(onObject, type);
            return NewDescriptor(Py.Extension.MethodType, onObject, onClass, null);
        }

        Site setter = new MemberSite(Access.Set, name, type, isOfObject ? receiver : ofClass);
        return NewProperty(
            isOfObject ? new MemberSite(Access.Get, name, type, receiver) : null,
            isStatic ? new MemberSite(Access.Get, name, type, ofClass) : null,
            isOfObject && type.IsValueType ? new StructSetterSite(setter, name) : setter);
    }

    private static nint NewDescriptor(nint type, Site? onObject, Site? onClass, Site? setter)
    {
        var descriptor = (Descriptor*)Py.Checked(PyType_GenericAlloc(type, 0));
        descriptor->OnObject = onObject?.NewCallable() ?? 0;
        descriptor->OnClass = onClass?.NewCallable() ?? 0;
        descriptor->Setter = setter?.NewCallable() ?? 0;
        return (nint)descriptor;
    }
}
