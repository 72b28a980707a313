using System.Reflection;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;
using Module = MetaFFI.Runtime.Dotnet.Loading.Module;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Finds the one member that an entity path names, in its class or, where it has moved, in a supertype.</summary>
internal sealed class MemberBinder(Module module, EntityPath path, OverloadChoice choice)
{
    /// <summary>The failure to read an overload, which matters only if no other is the one.</summary>
    private Exception? _unreadable;

    public Callee Bind()
    {
        try
        {
            return Bind(new MemberSource(module, path));
        }
        catch (Exception error) when (IsLoadFailure(error))
        {
            throw path.Error(error.Message.Trim(), error);
        }
    }

    private static bool IsLoadFailure(Exception error) => error is IOException or TypeLoadException or BadImageFormatException;

    private Callee Bind(MemberSource source)
    {
        if (path.IsRelease && source.Class is { } released)
        {
            return new Callee(CalleeKind.Releaser, released);
        }

        var found = new List<Callee>();
        foreach (Type? owner in source.Owners())
        {
            AddMatches(found, source.Declared(owner, path.MemberName));

            // Without a signature a base class's overloads count too, as in C#.
            if (found.Count > 0 && (path.Signature is not null || path.Callable is null))
            {
                break;
            }
        }

        if (path is { Callable: ".ctor", Signature: null or "()" } && source.Class is { IsValueType: true } @struct
            && !found.Exists(constructor => constructor.Parameters.Length == 0))
        {
            found.Add(new Callee(CalleeKind.DefaultValue, @struct));
        }

        List<Callee> best = found.Count > 1 ? choice.BestOf(found) : found;
        return best.Count == 1 ? best[0] : throw Refusal(source, found, best);
    }

    private void AddMatches(List<Callee> found, MemberInfo[] members)
    {
        int before = found.Count;
        foreach (MemberInfo member in members)
        {
            if (path.Signature is null || (member is MethodBase method && Try(() => ShortSignature.Of(method)) == path.Signature))
            {
                Add(found, member);
            }
        }

        // The long form, and names that reflection spells in its own way, are known from the metadata.
        if (found.Count == before && path.Signature is { } signature)
        {
            foreach (MemberInfo member in PathSpelling.WithSignature(members, signature))
            {
                Add(found, member);
            }
        }
    }

    private void Add(List<Callee> found, MemberInfo member)
    {
        if (Try(() => CalleeOf(member)) is { } callee && callee.Instance is not null == path.NeedsInstance)
        {
            found.Add(callee);
        }
    }

    private Callee? CalleeOf(MemberInfo member) => member switch
    {
        MethodBase method when path.Callable is not null => Callee.Of(method),
        FieldInfo field when path.Field is not null && path.IsGetter => new Callee(CalleeKind.FieldGetter, field),
        FieldInfo { IsLiteral: false, IsInitOnly: false } field when path.Field is not null => new Callee(CalleeKind.FieldSetter, field),
        PropertyInfo property when path.Property is not null && property.GetIndexParameters().Length == 0 =>
            (path.IsGetter ? property.GetGetMethod() : property.GetSetMethod()) is { } accessor ? Callee.Of(accessor) : null,
        _ => null,
    };

    private T? Try<T>(Func<T?> read) where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsLoadFailure(error))
        {
            _unreadable = error;
            return null;
        }
    }

    private CallException Refusal(MemberSource source, List<Callee> found, List<Callee> best)
    {
        if (best.Count > 1)
        {
            return path.Error($"the declared types fit several members alike. Give one of these:{PathSpelling.List(source, best)}");
        }

        string unreadable = _unreadable is null ? "" : $" An overload could not be read: {_unreadable.Message.Trim()}";
        string cause = found.Count > 0 ? "the declared types fit none of its overloads." : $"{path.Class} has no such public member.";
        return path.Error($"{cause}{unreadable} The nearest are:{PathSpelling.Nearest(source, path.MemberName)}", _unreadable);
    }
}
