using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Says why a call has no one member, and what is nearest.</summary>
internal sealed class Refusals(MemberRequest request, object?[] values, Argument[] arguments)
{
    private const int MostListed = 20;

    private string Given => string.Join(", ", values.Zip(arguments, Describe));

    private string Wanted => (request.Access, request.IsStatic) switch
    {
        (Access.Construct, _) => "constructor",
        (Access.Operator, _) => "operator",
        (Access.Call, false) => "method or extension method",
        (Access.Call, true) => "static method",
        (_, true) => "static property or field",
        _ => "property or field",
    };

    public BindException Explain(List<Candidate> tied, IEnumerable<MemberGroup> groups, Argument? receiver)
    {
        if (tied.Count > 0)
        {
            string lines = Lines(tied.Select(each => each.Callee.Member));
            return new BindException(BindProblem.Tie, $"{request}: the arguments ({Given}) fit these alike:{lines}");
        }

        var lookup = new MemberLookup(request);
        MemberInfo[] members = [.. lookup.Declared().Union(groups.SelectMany(group => group.Members).Select(callee => callee.Member))];
        if (members.Length == 0)
        {
            MemberInfo[] all = lookup.All();
            IEnumerable<MemberInfo> nearest = Likeness.Nearest(request.Name, all.Select(member => member.Name))
                .SelectMany(like => all.Where(member => member.Name == like));
            string message = $"{request}: there is no such public {Wanted}. The nearest are:{Lines(nearest)}";
            return new BindException(BindProblem.NoMember, message);
        }

        BindProblem problem = FitsButForSize(groups, receiver) ? BindProblem.OutOfRange : BindProblem.NoOverload;
        return request.Access is Access.Get or Access.Set ? ExplainValue(lookup, members[0], problem) : ExplainCall(members, problem);
    }

    private static string Describe(object? value, Argument argument) =>
        (argument.Name is null ? "" : $"{argument.Name}: ") + ValueText.Describe(value);

    private static string Lines(IEnumerable<MemberInfo> members) =>
        string.Concat(members.Select(CSharpNames.Of).Distinct().Take(MostListed).Select(line => "\n  " + line));

    /// <summary>The same argument, were its numbers small.</summary>
    private static Argument Shrunk(Argument argument) => argument switch
    {
        LiteralArgument { Range: not NumberRange.None } number when number.Natural != typeof(string) =>
            number with { Range = number.Natural == typeof(double) ? number.Range | NumberRange.Reals : NumberRange.All },
        ListArgument list => list with { Items = new(Array.ConvertAll(list.Items.All, Shrunk)) },
        ForeignArgument { IsHugeInteger: true } => new LiteralArgument(typeof(int), NumberRange.All) { Name = argument.Name },
        _ => argument,
    };

    private bool FitsButForSize(IEnumerable<MemberGroup> groups, Argument? receiver) =>
        OverloadResolution.Resolve(groups, receiver, Array.ConvertAll(arguments, Shrunk), request.TypeArguments.All).Count > 0;

    private BindException ExplainCall(MemberInfo[] members, BindProblem problem)
    {
        int CountOf(MemberInfo member) => (member as MethodBase)?.GetParameters().Length ?? 0;
        IEnumerable<MemberInfo> byCount = members.OrderBy(member => Math.Abs(CountOf(member) - values.Length));
        bool hasGenerics = Array.Exists(members, member => member is MethodInfo { IsGenericMethod: true });
        bool mayNeedTypes = request.TypeArguments.Count == 0 && hasGenerics;
        string hint = problem == BindProblem.OutOfRange ? " A number is out of range." : "";
        string? obstacle = members is [MethodBase { IsGenericMethod: false } only] ? Callee.Of(only).Obstacle() : null;
        hint += obstacle is null ? "" : $" Also, {obstacle}.";
        return new BindException(problem, $"{request}: no overload takes ({Given}).{hint} The nearest are:{Lines(byCount)}")
        {
            GenericName = mayNeedTypes ? request.Name : null,
        };
    }

    private BindException ExplainValue(MemberLookup lookup, MemberInfo member, BindProblem problem)
    {
        bool isSetting = request.Access == Access.Set;
        string? fault = member switch
        {
            PropertyInfo indexer when indexer.GetIndexParameters().Length > 0 =>
                $"it is an indexer; call get_{member.Name} or set_{member.Name}",
            PropertyInfo property when lookup.AccessorOf(property) is null => $"it has no public {(isSetting ? "setter" : "getter")}",
            FieldInfo { IsInitOnly: true } or FieldInfo { IsLiteral: true } when isSetting => "it is read-only",
            _ => null,
        };
        Type? type = (member as PropertyInfo)?.PropertyType ?? (member as FieldInfo)?.FieldType;
        string cause = isSetting && type is not null
            ? ValueText.Refusal(values[0], type).Message
            : "its type cannot cross to the host, or its class needs type arguments";
        return new BindException(fault is null ? problem : BindProblem.NoMember, $"{request}: {fault ?? cause}");
    }
}
