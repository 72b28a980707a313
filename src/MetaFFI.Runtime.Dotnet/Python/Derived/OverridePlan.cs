using System.Reflection;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

internal sealed record Override(MethodInfo Method, DefinedMember Member, Dispatch Dispatch);

/// <summary>Matches what a Python class defines with the virtual members of its base and its interfaces, by name.</summary>
internal sealed class OverridePlan
{
    private const BindingFlags OfObjects = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private readonly ClassDefinition _definition;
    private readonly HashSet<MethodInfo> _done;

    public OverridePlan(ClassDefinition definition, Type root, OverridePlan? inherited)
    {
        (_definition, Root) = (definition, root);
        _done = [.. inherited?._done ?? []];
        IEnumerable<Type> own = definition.Interfaces.SelectMany(each => each.GetInterfaces().Prepend(each));
        Interfaces = [.. own.Union(inherited?.Interfaces ?? [])];
        MethodInfo[] open = [.. root.GetMethods(OfObjects).Where(IsOpen).Concat(Interfaces.SelectMany(each => each.GetMethods(OfObjects)))];
        Array.ForEach(Array.FindAll(open, CanBeOverridden), Plan);
        foreach (DefinedMember member in definition.Members.Values)
        {
            Check(member, Array.FindAll(open, method => Find(method)?.Member == member));
        }
    }

    /// <summary>The nearest base that was not written in Python.</summary>
    public Type Root { get; }

    public Type[] Interfaces { get; }

    /// <summary>Those that no Python base has. Each finds its member by name when it is called, so one serves all subclasses.</summary>
    public List<Override> Overrides { get; } = [];

    public List<string> Missing { get; } = [];

    private static bool IsOpen(MethodInfo method) => method.IsPublic || MemberLookup.IsProtected(method);

    private static bool CanBeOverridden(MethodInfo method) =>
        method is { IsVirtual: true, IsFinal: false, Name: not "Finalize" } && IsOpen(method);

    private static bool Takes(Override each)
    {
        int count = each.Dispatch == Dispatch.Method ? Callee.Of(each.Method).Inputs.Length - 1 : each.Member.Fewest;
        return count >= each.Member.Fewest && count <= each.Member.Most;
    }

    private static string? ObstacleTo(MethodInfo method)
    {
        var signature = Callee.Of(method);
        bool usesRefStruct = signature.Parameters.Append(signature.Result).Any(value => value?.Carrier.IsByRefLike == true);
        return usesRefStruct ? "it uses a ref struct" : method.ReturnType.IsByRef ? "it returns a reference" : null;
    }

    private void Plan(MethodInfo method)
    {
        if (_done.Contains(method))
        {
            return;
        }

        Override? found = Find(method) ?? FindInRoot(method);
        bool lacksSetter = found is { Dispatch: Dispatch.SetAttribute, Member.Kind: "property" };
        if (found is { Member.Kind: "field" } && method.IsPublic)
        {
            // The accessors of its data have the same names, and so override it by themselves.
            return;
        }

        if (found is not null && !lacksSetter && ObstacleTo(method) is null && (method.IsAbstract || Takes(found)))
        {
            _done.Add(method);
            Overrides.Add(found);
        }
        else if (method.IsAbstract && !(method.DeclaringType is { IsInterface: true } owner && Root.IsAssignableTo(owner)))
        {
            string reason = ObstacleTo(method) is { } obstacle ? $", which Python cannot, as {obstacle}" : "";
            Missing.Add(CSharpNames.Of(method) + reason);
        }
    }

    private Override? Find(MethodInfo method)
    {
        if (_definition.Members.GetValueOrDefault(PythonNames.Of(method.Name)) is { } same)
        {
            return new Override(method, same, Dispatch.Method);
        }

        if (method is not { IsSpecialName: true, Name: ['g' or 's', 'e', 't', '_', .. var property] })
        {
            return null;
        }

        bool isSetter = method.Name[0] == 's';
        (string name, Dispatch dispatch) = (method.GetParameters().Length > (isSetter ? 1 : 0), isSetter) switch
        {
            (true, true) => ("__setitem__", Dispatch.SetItem),
            (true, false) => ("__getitem__", Dispatch.GetItem),
            _ => (PythonNames.Of(property), isSetter ? Dispatch.SetAttribute : Dispatch.GetAttribute),
        };
        return _definition.Members.GetValueOrDefault(name) is { } member ? new Override(method, member, dispatch) : null;
    }

    /// <summary>As in C#, a public member of the base class can implement an interface that the base does not have.</summary>
    private Override? FindInRoot(MethodInfo method)
    {
        bool isNeeded = method is { IsAbstract: true, DeclaringType.IsInterface: true } && !Root.IsAssignableTo(method.DeclaringType);
        bool isThere = isNeeded && Root.GetMethods().Any(own => !own.IsStatic && own.ToString() == method.ToString());
        return isThere ? new Override(method, new DefinedMember(method.Name, "function", 0, int.MaxValue, 0), Dispatch.Method) : null;
    }

    /// <summary>Refuses a member that looks like an override, and that .NET would never call.</summary>
    private void Check(DefinedMember member, MethodInfo[] namesakes)
    {
        Override[] matches = [.. namesakes.Where(CanBeOverridden).Select(Find).OfType<Override>()];
        bool wantsFunction = matches is [{ Dispatch: not (Dispatch.GetAttribute or Dispatch.SetAttribute) }, ..];
        string? fault = member switch
        {
            _ when namesakes.Length == 0 => Py.ItemsOf(member.Attributes).Length > 0 && member.Kind != "field"
                ? "has an attribute, but overrides nothing, so .NET does not see it"
                : null,
            _ when matches.Length == 0 =>
                member.Kind == "field" || member.Name.StartsWith('_') ? null : "is not virtual, so .NET would not call it",
            _ when wantsFunction != member.IsFunction => wantsFunction ? "must be a method" : "must be a property: put @property before it",
            _ when !Array.Exists(matches, Takes) => $"takes {member.Fewest} arguments after self, and no overload passes that many",
            _ => null,
        };
        if (fault is not null)
        {
            string lines = string.Concat(namesakes.Select(method => $"\n  {CSharpNames.Of(method)}"));
            throw new CallException($"{_definition.Name}.{member.Name} {fault}{lines}");
        }
    }
}
