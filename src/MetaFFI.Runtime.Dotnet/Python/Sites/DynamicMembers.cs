using System.Collections.Concurrent;
using System.Dynamic;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.CSharp.RuntimeBinder;
using Binder = Microsoft.CSharp.RuntimeBinder.Binder;
using DynamicSite = System.Runtime.CompilerServices.CallSite;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The members of an object that C# would declare <c>dynamic</c>.</summary>
internal static class DynamicMembers
{
    private static readonly ConcurrentDictionary<string, CallSite<Func<DynamicSite, object, object?>>> Getters = new();

    /// <summary>By name, so that asking loads no assembly.</summary>
    public static bool IsDynamic(object target) => target.GetType().GetInterface("System.Dynamic.IDynamicMetaObjectProvider") is not null;

    public static bool Lists(object target, string name) => IsDynamic(target) && NamesOf(target).Contains(name);

    public static IEnumerable<string> NamesOf(object target)
    {
        DynamicMetaObject? described = (target as IDynamicMetaObjectProvider)?.GetMetaObject(Expression.Constant(target));
        IEnumerable<string>? names = described?.GetDynamicMemberNames();
        return names ?? [];
    }

    public static object? Get(object target, string name)
    {
        var site = Getters.GetOrAdd(name, _ => CallSite<Func<DynamicSite, object, object?>>.Create(
            Binder.GetMember(CSharpBinderFlags.None, name, typeof(object), [AnyArgument()])));
        using var unlocked = new Unlocked();
        return site.Target(site, target);
    }

    /// <summary>Only a <c>DynamicObject</c> is asked: others, such as a JSON object, give null for any name, a misspelt one too.</summary>
    public static bool TryGetUnlisted(object target, string name, out object? value)
    {
        bool mayHaveIt = IsDynamic(target) && !name.StartsWith('_') && target is DynamicObject;
        try
        {
            value = mayHaveIt ? Get(target, name) : null;
            return mayHaveIt;
        }
        catch (RuntimeBinderException)
        {
            value = null;
            return false;
        }
    }

    public static object? Set(object target, string name, object? value)
    {
        CallSiteBinder binder = Binder.SetMember(CSharpBinderFlags.None, name, typeof(object), [AnyArgument(), AnyArgument()]);
        var site = CallSite<Func<DynamicSite, object, object?, object?>>.Create(binder);
        try
        {
            using var unlocked = new Unlocked();
            site.Target(site, target, value);
            return null;
        }
        catch (RuntimeBinderException error)
        {
            throw new BuiltInError("AttributeError", error.Message);
        }
    }

    private static CSharpArgumentInfo AnyArgument() => CSharpArgumentInfo.Create(CSharpArgumentInfoFlags.None, null);
}
