using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Types and members by the names that a host gives. A name means first what it does in the caller's module.</summary>
internal static class NamedMembers
{
    private static readonly ConcurrentDictionary<string, Meaning> Types = new();

    /// <summary>The module whose stub made this thread's call.</summary>
    [field: ThreadStatic]
    public static Module? Caller { get; set; }

    public static Type TypeNamed(string? name)
    {
        Module? scope = Caller;
        Types.TryGetValue(name ?? throw new CallException("the type's name is null"), out Meaning? known);
        known = known?.Generation == Modules.Generation ? known : null;
        for (Meaning? each = known; each is not null; each = each.InOtherScope)
        {
            if (each.Scope == scope)
            {
                return each.Type;
            }
        }

        var found = new Meaning(scope, Modules.Generation, TypeNames.Parse(name, scope), known);
        if (Types.Count >= CallSites.MostRemembered)
        {
            Types.Clear();
        }

        Types[name] = found;
        return found.Type;
    }

    /// <summary>An array, an enum or a number is given as a handle, since by value the host would have only what it sent.</summary>
    public static object? New(Type type, object?[] arguments) => Construction.TryMake(type, arguments) switch
    {
        null when type.IsDelegate && arguments is [null] => null,
        null => OnType(Access.Construct, type, "", arguments),
        var made when made is Delegate or string or bool => made,
        var made => new ByHandle(made),
    };

    public static object? OnType(Access access, Type type, string? member, object?[] arguments) =>
        Invoke(SiteFor(access, type, member, isStatic: true), null, arguments);

    public static object? OnObject(Access access, object? target, string? member, object?[] arguments)
    {
        if (target is null or ForeignValue)
        {
            throw new CallException($"'{member}' needs a .NET object as its target, but got {ValueText.Describe(target)}");
        }

        object instance = target is HostList list ? ListBuilder.ToPlainArray(list) : target;
        return Invoke(SiteFor(access, CallSites.TypeOf(instance), member, isStatic: false), instance, arguments);
    }

    private static CallSite SiteFor(Access access, Type type, string? member, bool isStatic) =>
        CallSites.For(access, type, member ?? throw new CallException("the member's name is null"), isStatic, Caller);

    private static object? Invoke(CallSite site, object? receiver, object?[] arguments)
    {
        Invoker invoker;
        try
        {
            invoker = site.Bind(receiver, arguments, []);
        }
        catch (BindException error) when (error.GenericName is { } name)
        {
            throw new CallException($"{error.Message}\nType arguments that cannot be inferred go in the name: {name}<T>", error);
        }

        return invoker.Invoke(receiver, arguments);
    }

    private sealed record Meaning(Module? Scope, int Generation, Type Type, Meaning? InOtherScope);
}
