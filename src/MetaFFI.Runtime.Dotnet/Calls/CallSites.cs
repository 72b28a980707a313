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

    /// <summary><paramref name="member"/> may have type arguments: <c>Deserialize&lt;Shop.Cart&gt;</c>.</summary>
    public static CallSite For(Access access, Type type, string member, bool isStatic, Module? scope)
    {
        var key = new Key(access, type, member, isStatic, scope);
        return Sites.TryGetValue(key, out CallSite? site) ? site : Add(key);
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
        public bool Equals(Key? other) =>
            other is not null && (object)Type == other.Type && Access == other.Access && IsStatic == other.IsStatic && Scope == other.Scope
            && Member == other.Member;

        // The usual hash of a string resists attack, which here would take as long as the rest of the call.
        public override int GetHashCode()
        {
            int hash = (int)(Type.TypeHandle.Value >> 3);
            foreach (char letter in Member)
            {
                hash = (hash * 31) + letter;
            }

            return hash;
        }
    }
}
