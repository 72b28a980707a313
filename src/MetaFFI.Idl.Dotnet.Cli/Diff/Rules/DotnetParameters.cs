using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

/// <summary>What breaks a .NET caller in the result and the parameters of a member that is still there.</summary>
internal static class DotnetParameters
{
    public static IEnumerable<string?> Breaks(ApiMember before, ApiMember after)
    {
        (IdlFunction was, IdlFunction @is) = (before.Function, after.Function);
        if (before.TypeOf(was.Result) != after.TypeOf(@is.Result))
        {
            yield return $"it gives {@is.Result?.Type.PlainAlias ?? "nothing"}, and gave {was.Result?.Type.PlainAlias ?? "nothing"}";
        }

        if (was.Inputs.Length != @is.Inputs.Length)
        {
            yield return "a parameter has changed between ref and out";
            yield break;
        }

        // A setter's path does not hold its type, and its value has no name that a caller can use.
        bool isCallable = was.Path.Kind == EntityKind.Callable;
        foreach ((IdlArgument old, IdlArgument now) in DeclaredBy(was).Zip(DeclaredBy(@is)))
        {
            bool isSameType = isCallable || before.TypeOf(old) == after.TypeOf(now);
            yield return isCallable ? ChangeOf(old, now) : isSameType ? null : $"it takes {now.Type.PlainAlias}";
        }

        string[] lost = [.. was.Inputs.Zip(@is.Inputs).Where(IsNoLongerOptional).Select(pair => pair.First.Name)];
        yield return lost.Length == 0 || HasLongerOverload(before, after.Owner) ? null : $"no longer optional: {string.Join(", ", lost)}";
    }

    private static IEnumerable<IdlArgument> DeclaredBy(IdlFunction function) =>
        function.Inputs.Concat(function.Outputs.Where(each => each.Tags[Tag.ByRef] == "out"));

    private static bool IsOptional(IdlArgument parameter) => parameter.IsOptional || parameter.Tags.Has(Tag.Default);

    private static bool IsNoLongerOptional((IdlArgument Old, IdlArgument Now) pair) => IsOptional(pair.Old) && !IsOptional(pair.Now);

    private static string? ChangeOf(IdlArgument old, IdlArgument now) => old switch
    {
        _ when old.Name != now.Name => $"parameter {old.Name} is now named {now.Name}",
        _ when old.Tags[Tag.ByRef] != now.Tags[Tag.ByRef] && !(old.Tags[Tag.ByRef] == "ref" && now.Tags.Has(Tag.RefReadonly)) =>
            $"parameter {old.Name} is now {now.Tags[Tag.ByRef]}",
        _ when old.Tags.Has(Tag.Varargs) && !now.Tags.Has(Tag.Varargs) => $"parameter {old.Name} is no longer params",
        _ when IsOptional(old) && IsOptional(now) && old.Tags[Tag.Default] != now.Tags[Tag.Default] =>
            $"parameter {old.Name} now defaults to {now.Tags[Tag.Default]}",
        _ => null,
    };

    /// <summary>A default may move to a longer overload, which then takes the calls that left it out.</summary>
    private static bool HasLongerOverload(ApiMember before, ApiType owner)
    {
        string start = before.Path.Signature?.TrimEnd(')') + ";";
        int required = before.Function.Inputs.Count(each => !IsOptional(each));
        return owner.Members.Any(other =>
            other.Path.Member == before.Path.Member && other.Path.Signature?.StartsWith(start, StringComparison.Ordinal) == true
            && (before.Tags.Has(Tag.Protected) || !other.Tags.Has(Tag.Protected)) && other.Function.Inputs.Skip(required).All(IsOptional));
    }
}
