using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>One use of a name. It remembers its choices for the arguments that it has seen, and compares those in full.</summary>
internal sealed class CallSite(MemberRequest request)
{
    private const int MostChoices = 64;

    private Memory _memory = new(request);

    public MemberRequest Request => request;

    /// <summary>The last of <paramref name="values"/> have <paramref name="names"/>.</summary>
    /// <exception cref="BindException">No one member takes them.</exception>
    public Invoker Bind(object? receiver, object?[] values, string[] names)
    {
        Memory memory = _memory.Generation == Modules.Generation ? _memory : _memory = new Memory(request);
        foreach (Choice choice in memory.Choices)
        {
            if (choice.Suits(receiver, values, names))
            {
                return choice.Invoker;
            }
        }

        return Choose(memory, receiver, values, names);
    }

    public object? Invoke(object? receiver, params object?[] values) => Bind(receiver, values, []).Invoke(receiver, values);

    private static string? NameAt(int index, int count, string[] names) =>
        index < count - names.Length ? null : names[index - count + names.Length];

    private Invoker Choose(Memory memory, object? receiver, object?[] values, string[] names)
    {
        Argument[] keys = [.. values.Select((value, index) => Argument.Of(value) with { Name = NameAt(index, values.Length, names) })];
        Argument[] arguments = [.. keys.Zip(values, WithBody)];
        Argument? receiverKey = request.IsStatic ? null : Argument.Of(receiver);
        List<Candidate> best = OverloadResolution.Resolve(memory.GroupsFor(arguments), receiverKey, arguments, request.TypeArguments.All);
        if (best is not [var chosen])
        {
            throw new Refusals(request, values, arguments).Explain(best, memory.GroupsFor(arguments), receiverKey);
        }

        var invoker = new Invoker(chosen, takesReceiver: chosen.Positions.Length > values.Length);
        if (!Array.Exists(arguments, argument => argument is FunctionArgument { Body.WasRead: true }))
        {
            memory.Choices = [.. memory.Choices.TakeLast(MostChoices - 1), new Choice(receiverKey, keys, invoker)];
        }

        return invoker;

        static Argument WithBody(Argument key, object? value) =>
            key is FunctionArgument { IsFirstClass: true } each && value is HostFunction body ? each with { Body = new(body) } : key;
    }

    private sealed record Choice(Argument? Receiver, Argument[] Arguments, Invoker Invoker)
    {
        public bool Suits(object? receiver, object?[] values, string[] names)
        {
            if (Arguments.Length != values.Length || Receiver?.Describes(receiver) == false)
            {
                return false;
            }

            for (int i = 0; i < values.Length; i++)
            {
                if (Arguments[i].Name != NameAt(i, values.Length, names) || !Arguments[i].Describes(values[i]))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>All that a newly opened module makes stale.</summary>
    private sealed class Memory(MemberRequest request)
    {
        public int Generation { get; } = Modules.Generation;

        public Choice[] Choices { get; set; } = [];

        private MemberGroup Own => field ??= new MemberGroup(new MemberLookup(request).Own());

        private MemberGroup Extensions => field ??= new MemberGroup(new MemberLookup(request).Extensions(), AreExtensions: true);

        public IEnumerable<MemberGroup> GroupsFor(Argument[] arguments)
        {
            yield return request.Access == Access.Operator ? OperatorsOf(arguments) : Own;
            yield return Extensions;
        }

        private MemberGroup OperatorsOf(Argument[] arguments)
        {
            IEnumerable<Type> owners = arguments.OfType<TypedArgument>().Select(argument => argument.Declared).Distinct();
            IEnumerable<Callee> operators = owners.SelectMany(owner => new MemberLookup(request with { Type = owner }).Own());
            return new MemberGroup([.. operators.DistinctBy(callee => (callee.Owner, callee.Member.MetadataToken))]);
        }
    }
}
