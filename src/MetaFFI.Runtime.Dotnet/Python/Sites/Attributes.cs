using System.Reflection;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Names that an object's class lacks: members of its interfaces, extensions, and those of a dynamic object.</summary>
internal static class Attributes
{
    private static readonly Dictionary<string, MemberSite>[] Sites = [[], [], [], [], []];
    private static readonly Dictionary<(Type, string), Access?> Meanings = [];
    private static int s_generation;

    /// <summary>A site that looks the name up on whatever object comes first, or for an operator on both.</summary>
    public static MemberSite SiteFor(Access access, string name)
    {
        if (!Sites[(int)access].TryGetValue(name, out MemberSite? site))
        {
            Receiver receiver = access == Access.Operator ? Receiver.None : Receiver.Object;
            Sites[(int)access][name] = site = new MemberSite(access, name, typeof(object), receiver);
        }

        return site;
    }

    public static object? Get(nint self, string pythonName)
    {
        string name = PythonNames.ToDotnet(pythonName);
        if (name.StartsWith("__", StringComparison.Ordinal) || PythonReader.Unwrap(self) is not { } target)
        {
            throw new BuiltInError("AttributeError", $"'{Py.TypeNameOf(self)}' object has no attribute '{pythonName}'");
        }

        if (DynamicMembers.Lists(target, name))
        {
            return DynamicMembers.Get(target, name);
        }

        Type type = CallSites.TypeOf(target);
        return MeaningOf(type, name) switch
        {
            Access.Call => new HandedOver(SiteFor(Access.Call, name).NewCallable(self)),
            Access.Get => Run(SiteFor(Access.Get, name), self),
            _ when MeaningOf(type, $"add_{name}") == Access.Call =>
                new HandedOver(Package.Call("_members.Handlers", new Borrowed(self), name)),
            _ when DynamicMembers.TryGetUnlisted(target, name, out object? value) => value,
            _ => throw Missing(type, name),
        };
    }

    public static object? Set(nint self, string pythonName, nint value)
    {
        string name = PythonNames.ToDotnet(pythonName);
        object target = PythonReader.Unwrap(self) ?? throw new CallException("this is no .NET object");
        Type type = CallSites.TypeOf(target);
        if (Py.Is(value, Package.Find("_members.Handlers")) && MeaningOf(type, $"add_{name}") == Access.Call)
        {
            return null;
        }

        bool hasSetter = MeaningOf(type, $"set_{name}") is not null;
        if (DynamicMembers.Lists(target, name) || (!hasSetter && DynamicMembers.IsDynamic(target)))
        {
            return DynamicMembers.Set(target, name, PythonReader.Convert(value, typeof(object)));
        }

        return hasSetter || MeaningOf(type, name) is not null ? Run(SiteFor(Access.Set, name), self, value) : throw Missing(type, name);
    }

    /// <summary>For <c>dir</c>.</summary>
    public static IEnumerable<string> NamesOf(object target) =>
        MembersOf(CallSites.TypeOf(target)).Concat(DynamicMembers.NamesOf(target)).Select(PythonNames.Of);

    private static unsafe HandedOver Run(MemberSite site, nint self, nint value = 0)
    {
        var frame = new CallFrame { Self = self, Arguments = &value, Count = value == 0 ? 0 : 1 };
        try
        {
            return new HandedOver(site.Call(ref frame));
        }
        finally
        {
            frame.Relock();
        }
    }

    private static Access? MeaningOf(Type type, string name)
    {
        if (s_generation != Modules.Generation || Meanings.Count >= CallSites.MostRemembered)
        {
            s_generation = Modules.Generation;
            Meanings.Clear();
        }

        if (!Meanings.TryGetValue((type, name), out Access? meaning))
        {
            var values = new MemberLookup(new MemberRequest(Access.Get, type, name, IsStatic: false));
            Meanings[(type, name)] = meaning = values.Declared().Length > 0 ? Access.Get
                : CallSites.HasMethod(type, name) ? Access.Call
                : values.Extensions().Count > 0 ? Access.Get
                : null;
        }

        return meaning;
    }

    private static IEnumerable<string> MembersOf(Type type) => new[] { Access.Get, Access.Call }
        .SelectMany(access => new MemberLookup(new MemberRequest(access, type, "", IsStatic: false)).All())
        .Where(member => member is not MethodInfo { IsSpecialName: true })
        .Select(member => member.Name);

    private static BuiltInError Missing(Type type, string name)
    {
        // Tools probe for such names all the time, and read no advice.
        string advice = name.StartsWith('_') ? "" : $". The nearest are: {string.Join(", ", Likeness.Nearest(name, MembersOf(type)))}";
        return new BuiltInError("AttributeError", $"{CSharpNames.Of(type.NearestVisible)} has no public member {name}{advice}");
    }
}
