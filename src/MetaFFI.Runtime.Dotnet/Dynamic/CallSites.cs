using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Binding;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

/// <summary>Remembers what a name meant for arguments of some shapes. It forgets all when it is full, so it cannot grow for ever.</summary>
internal static class CallSites
{
    public const int MostRemembered = 4096;

    private static readonly ConcurrentDictionary<ulong, Site> Sites = new();
    private static readonly ConcurrentDictionary<string, Type> Types = new();

    public static int Count => Sites.Count + Types.Count;

    public static Type TypeNamed(string? name)
    {
        if (!Types.TryGetValue(name ?? throw new CallException("the type's name is null"), out Type? type))
        {
            type = TypeNames.Parse(name);
            Remember(Types, name, type);
        }

        return type;
    }

    public static object? OnType(Access access, Type type, string? member, object?[] arguments) =>
        Find(access, type, member, target: null, arguments).Invoke(null, arguments);

    public static object? OnObject(Access access, object? target, string? member, object?[] arguments)
    {
        if (target is null or HostFunction)
        {
            throw new CallException($"'{member}' needs a .NET object as its target, but got {Conversions.Describe(target)}");
        }

        object instance = (target as HostList)?.ToArray() ?? target;
        Candidate candidate = Find(access, instance.GetType(), member, target, arguments);
        return candidate.Callee.Instance is null ? candidate.Invoke(null, [target, .. arguments]) : candidate.Invoke(instance, arguments);
    }

    private static Candidate Find(Access access, Type type, string? member, object? target, object?[] arguments)
    {
        ulong key = ValueShape.Combine((ulong)type.TypeHandle.Value + (ulong)access, ValueShape.Of(target));
        foreach (char letter in member ?? throw new CallException("the member's name is null"))
        {
            key = (key * 31) + letter;
        }

        foreach (object? argument in arguments)
        {
            key = ValueShape.Combine(key, ValueShape.Of(argument));
        }

        if (Sites.TryGetValue(key, out Site? site) && site.Type == type && site.Access == access && site.Member == member)
        {
            return site.Candidate;
        }

        (string name, Type[] typeArguments) = TypeNames.ParseMember(member);
        Candidate candidate = new MemberLookup(access, type, name, typeArguments).Resolve(target, arguments);
        Remember(Sites, key, new Site(access, type, member, candidate));
        return candidate;
    }

    private static void Remember<TKey, TValue>(ConcurrentDictionary<TKey, TValue> cache, TKey key, TValue value) where TKey : notnull
    {
        if (cache.Count >= MostRemembered)
        {
            cache.Clear();
        }

        cache[key] = value;
    }

    private sealed record Site(Access Access, Type Type, string Member, Candidate Candidate);
}
