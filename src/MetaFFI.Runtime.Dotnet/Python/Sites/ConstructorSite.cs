using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Calling a class. A keyword that names no parameter sets a property or field, as an initializer does in C#.</summary>
internal sealed unsafe class ConstructorSite(Type type)
{
    private readonly MemberSite _constructors = new(Access.Construct, "", type, Receiver.None);
    private readonly bool _isSpecial =
        type.IsArray || type.IsDelegate || type.IsPrimitive || type == typeof(string) || type == typeof(decimal);

    /// <summary>The slot that every class shares. Its arguments are a tuple, and a dict or 0.</summary>
    public static Site Shared { get; } = new InitSite();

    private MemberSite OfBase => field ??= new MemberSite(Access.Construct, "", type, Receiver.Base);

    public static nint Finish(nint self, object? made)
    {
        if (made is null || ((Wrapper*)self)->Handle != 0)
        {
            throw new CallException(made is null ? "this gives null, which is None in Python" : "this .NET object is constructed already");
        }

        Wrappers.Attach(self, made, Wrappers.KeyOf(made.GetType()));
        return Py.NewReference(Py.None);
    }

    /// <summary>With <paramref name="derived"/>, it runs a constructor on that object, and makes none.</summary>
    public object? Construct(ReadOnlySpan<nint> arguments, string[] keywords, IPythonDerived? derived = null)
    {
        if (derived is null && (type.ContainsGenericParameters || type.IsAbstract))
        {
            string advice = type.ContainsGenericParameters ? $"give its type arguments: {CSharpNames.SimpleName(type)}[...]()"
                : type.IsSealed ? "it is a static class"
                : "it is abstract; derive a class from it";
            throw new CallException($"{CSharpNames.Of(type)} cannot be constructed: {advice}");
        }

        using var reader = new PythonReader();
        object?[] values = reader.ReadAll(arguments);
        int first = values.Length - keywords.Length;
        int[] initial = keywords.Length == 0 ? [] : IndexesOfInitializers(keywords);
        object?[] passed = initial.Length == 0 ? values : [.. values.Where((_, index) => !initial.Contains(index - first))];
        string[] names = initial.Length == 0 ? keywords : [.. keywords.Where((_, index) => !initial.Contains(index))];
        object? made = _isSpecial && names.Length == 0 && !reader.HasRecorded ? Construction.TryMake(type, passed) : null;
        made ??= (derived is null ? _constructors : OfBase).Invoke(reader, derived, passed, names) ?? derived;
        if (reader.HasRecorded)
        {
            throw Recorded.Escaped();
        }

        foreach (int index in initial)
        {
            Initialize(reader, made, keywords[index], values[first + index]);
        }

        return made;
    }

    private static void Initialize(PythonReader reader, object? made, string name, object? value)
    {
        try
        {
            Attributes.SiteFor(Access.Set, name).Invoke(reader, made, [value], []);
        }
        catch (BindException error) when (error.Problem == BindProblem.NoMember)
        {
            throw new CallException($"the keyword {name} names no parameter, and cannot be set. {error.Message}", error);
        }
    }

    private int[] IndexesOfInitializers(string[] keywords)
    {
        ConstructorInfo[] constructors = type.GetConstructors(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);
        IEnumerable<ConstructorInfo> open = constructors.Where(each => each.IsPublic || MemberLookup.IsProtected(each));
        HashSet<string?> parameters = [.. open.SelectMany(each => each.GetParameters()).Select(parameter => parameter.Name)];
        return [.. Enumerable.Range(0, keywords.Length).Where(index => !parameters.Contains(keywords[index]))];
    }

    [SkipLocalsInit]
    private nint Call(ref CallFrame frame)
    {
        (nint tuple, nint keywords) = (frame.Arguments[0], frame.Arguments[1]);
        int count = (int)PyTuple_Size(tuple);
        if (keywords != 0 || count > CallFrame.MostQuickValues || _isSpecial || type.IsAbstract || type.IsGenericTypeDefinition)
        {
            return CallSlowly(frame.Self, tuple, keywords, this);
        }

        nint* items = stackalloc nint[CallFrame.MostQuickValues];
        for (int i = 0; i < count; i++)
        {
            items[i] = PyTuple_GetItem(tuple, i);
        }

        frame.Arguments = items;
        frame.Count = count;
        return _constructors.Call(ref frame);
    }

    private static nint CallSlowly(nint self, nint tuple, nint keywords, ConstructorSite? site)
    {
        using var list = new Owned(keywords == 0 ? PyTuple_New(0) : PyMapping_Items(keywords));
        using var pairs = new Owned(PySequence_Tuple(list));
        nint[][] named = Array.ConvertAll(Py.ItemsOf(pairs), Py.ItemsOf);
        string[] names = Array.ConvertAll(named, pair => PythonNames.ToDotnet(Py.ToText(pair[0])));
        nint[] arguments = [.. Py.ItemsOf(tuple), .. Array.ConvertAll(named, pair => pair[1])];
        if (site is not null)
        {
            return Finish(self, site.Construct(arguments, names));
        }

        PythonHalf.OfInstance(self).Construct(arguments, names);
        return Py.NewReference(Py.None);
    }

    private sealed class InitSite : Site
    {
        private PythonClass? _last;

        public override nint Call(ref CallFrame frame)
        {
            nint type = Py.TypeOf(frame.Self);
            _last = _last?.Pointer == type ? _last : ClassTable.Find(type);
            return _last is not null && Py.TypeOf(type) == Wrappers.PlainMetaclass
                ? _last.Constructor.Call(ref frame)
                : CallSlowly(frame.Self, frame.Arguments[0], frame.Arguments[1], null);
        }
    }
}
