using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>The call sites of names that come as text. It forgets all when it is full, so it cannot grow for ever.</summary>
internal static class CallSites
{
    public const int MostRemembered = 4096;

    private static readonly ConcurrentDictionary<Key, CallSite> Sites = new();
    private static readonly Site?[] Recent = new Site?[256];

    /// <summary><paramref name="member"/> may have type arguments: <c>Deserialize&lt;Shop.Cart&gt;</c>.</summary>
    public static CallSite For(Access access, Type type, string member, bool isStatic, Module? scope)
    {
        // Hashing a name takes as long as the rest of a call, so a few of its letters pick a place to look first.
        int letters = member.Length == 0 ? 0 : member.Length + (member[0] * 7) + (member[^1] * 61);
        ref Site? recent = ref Recent[(letters + (int)(type.TypeHandle.Value >> 4)) & (Recent.Length - 1)];
        if (recent is { Key: var last } known && last.Is(access, type, member, isStatic, scope))
        {
            return known.Calls;
        }

        var key = new Key(access, type, member, isStatic, scope);
        CallSite site = Sites.TryGetValue(key, out CallSite? found) ? found : Add(key);
        recent = new Site(key, site);
        return site;
    }

    /// <summary>Uses a member of the object, or an extension.</summary>
    public static object? Invoke(Access access, object target, string member, params object?[] arguments) =>
        For(access, TypeOf(target), member, isStatic: false, scope: null).Invoke(target, arguments);

    /// <summary>Whether the name means anything on the object, as a method or an extension.</summary>
    public static bool HasMethod(Type type, string name) =>
        new MemberLookup(new MemberRequest(Access.Call, type, name, IsStatic: false)) is var lookup
        && (lookup.Declared().Length > 0 || lookup.Extensions().Count > 0);

    public static Type TypeOf(object target) => (target as TypedValue)?.Argument.Type ?? target.GetType();

    private static CallSite Add(Key key)
    {
        (string name, Type[] typeArguments) = TypeNames.ParseMember(key.Member, key.Scope);
        if (Sites.Count >= MostRemembered)
        {
            Sites.Clear();
        }

        var request = new MemberRequest(key.Access, key.Type, name, key.IsStatic) { TypeArguments = new(typeArguments), Scope = key.Scope };
        return Sites[key] = new CallSite(request);
    }

    private sealed record Key(Access Access, Type Type, string Member, bool IsStatic, Module? Scope)
    {
        public bool Is(Access access, Type type, string member, bool isStatic, Module? scope) =>
            (object)Type == type && Access == access && IsStatic == isStatic && Scope == scope && Member == member;
    }

    private sealed record Site(Key Key, CallSite Calls);
}
