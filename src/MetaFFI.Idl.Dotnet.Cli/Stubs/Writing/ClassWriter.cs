using System.Globalization;
using System.Text;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>Writes one class, after the classes of its method objects.</summary>
internal sealed class ClassWriter(StubScope scope, Annotations annotations, StubType type)
{
    private const string Indent = FunctionWriter.Indent;

    private readonly StringBuilder _text = new();
    private readonly FunctionWriter _functions = new(scope, annotations);
    private readonly ClassBody _body = new(type);

    /// <summary>The Python type of its values, as <c>Int64(5)</c> is an <c>int</c>. Nothing can derive from <c>bool</c>.</summary>
    private string? ValueType => WellKnown.PythonTypeOfClass(type.Key)?.Replace("bool", "int");

    public void Write(StringBuilder output)
    {
        scope.Variances = type.Tags.ListOf(Tag.Variance);
        scope.MemberNames = [];
        WriteHeader();
        int emptyLength = _text.Length;
        if (DocStrings.Of(type.Comment, type.Tags) is { Length: > 0 } docs)
        {
            DocStrings.Write(_text, docs, Indent);
        }

        string[] nested = [.. type.Nested.SelectMany(each => new[] { each.OwnName, each.PlainName })];
        scope.MemberNames = [.. _body.Methods.Keys, .. _body.Values.Select(each => each.Name), .. _body.Own.Events.Keys, .. nested];
        if (type.Is(ClassKinds.Enum))
        {
            WriteEnumMembers();
        }
        else
        {
            WriteMembers(new MethodObjects(scope, annotations, output));
        }

        output.Append(_text).Append(_text.Length == emptyLength ? Indent + "...\n" : "");
    }

    private void WriteHeader()
    {
        List<string> bases = [.. Bases()];
        bases.AddRange(type.TypeParameters.Length == 0 || type.Is(ClassKinds.Enum) ? [] : [$"{scope.Typing("Generic")}[{Arguments()}]"]);
        bases.AddRange(type.Key == WellKnown.Object ? [$"metaclass={scope.Refer("abc", "ABCMeta")}"] : []);
        _text.Append('\n');
        FunctionWriter.Decorate(_text, _functions.Deprecation(type.Tags), indent: "");

        // .NET lets a class be an IEnumerable of two item types.
        string pardon = type.Ancestry.HasConflict ? "  # type: ignore" : "";
        _text.Append("class ").Append(type.Name).Append('(').AppendJoin(", ", bases).Append("):").Append(pardon).Append('\n');
    }

    private string Arguments() => string.Join(", ", type.TypeParameters.Select(scope.TypeVariable));

    private IEnumerable<string> Bases()
    {
        if (type.Is(ClassKinds.Enum))
        {
            return [scope.Refer("System", type.Tags.Has(Tag.Flags) ? ModuleWriter.Flags : ModuleWriter.Enum)];
        }

        IEnumerable<string> declared = type.Ancestry.Bases.Select(each => annotations.OfClass(each.Type, each.SeenAs));
        return (type.Key, ValueType) switch
        {
            (_, { } value) => declared.Prepend(annotations.OfValue(value)),
            ("System.Exception", _) => declared.Append(scope.Builtin("Exception")),
            (WellKnown.Generic + "KeyNotFoundException", _) => declared.Append(scope.Builtin("KeyError")),
            ("System.IndexOutOfRangeException", _) => declared.Append(scope.Builtin("IndexError")),
            _ when WellKnown.UnpacksAsTuple(type.Key) => declared.Prepend($"{scope.Builtin("tuple")}[{Arguments()}]"),
            _ => type.Ancestry.HasUnknownBase ? declared.Append(scope.Any) : declared,
        };
    }

    private void WriteEnumMembers()
    {
        // Python's enums keep these names for themselves.
        foreach (Value member in _body.Values.Where(each => each.IsStatic && each.Name is not ("mro" or ['_', .., '_'])))
        {
            bool isNumber = Int128.TryParse(member.Source.Tags[Tag.Value], CultureInfo.InvariantCulture, out Int128 value);
            string number = isNumber ? value.ToString(CultureInfo.InvariantCulture) : "...";
            _text.Append(Indent).Append(member.Name).Append(" = ").Append(number).Append('\n');
            WriteAttributeDocs(member.Source.Comment, member.Source.Tags);
        }
    }

    private void WriteMembers(MethodObjects objects)
    {
        bool IsFree(string name) => !_body.Methods.ContainsKey(name) && !_body.Own.Values.ContainsKey(name);
        foreach ((string alias, StubType nested) in ModuleWriter.AliasesOf(type.Nested).Where(each => IsFree(each.Alias)))
        {
            _text.Append(Indent).Append(alias).Append(" = ").Append(nested.Name).Append('\n');
        }

        WriteConstructors();
        _body.Values.ForEach(WriteValue);
        foreach ((string name, Overload adder) in _body.Own.Events.Where(each => IsFree(each.Key)))
        {
            string handler = annotations.OfParameter(adder.Parameters.FirstOrDefault()?.Type.WithoutMark ?? TypeName.Object);
            WriteAttribute(name, $"{scope.Refer("System", ModuleWriter.Event)}[{handler}]");
            WriteAttributeDocs(adder.Function.Comment, adder.Function.Tags);
        }

        foreach ((string name, Overload[] overloads) in _body.Methods)
        {
            WriteMethod(name, overloads, objects);
        }

        IEnumerable<string> ofProtocols = new Protocols(scope, annotations, type, _body).Signatures();
        foreach (IGrouping<string, string> group in ofProtocols.GroupBy(each => each.Split('(')[0]))
        {
            WriteSignatures(scope.MemberNames.Contains(group.Key) ? [] : [.. group]);
        }
    }

    private void WriteAttribute(string name, string annotation) =>
        _text.Append(Indent).Append(name).Append(": ").Append(annotation).Append('\n');

    private void WriteSignatures(string[] signatures)
    {
        foreach (string signature in signatures)
        {
            FunctionWriter.Decorate(_text, signatures.Length > 1 ? scope.Typing("overload") : null);
            _text.Append(Indent).Append("def ").Append(signature).Append(": ...\n");
        }
    }

    private void WriteMethod(string name, Overload[] overloads, MethodObjects objects)
    {
        if (!name.StartsWith("__", StringComparison.Ordinal) && MethodObjects.IsNeeded(overloads))
        {
            WriteAttribute(name, objects.Write(type, name, overloads));
            string? remark = overloads[0].Receiver is null ? null : $"Extension method of {overloads[0].Owner.Key}.";
            WriteAttributeDocs(overloads[0].Function.Comment, overloads[0].Function.Tags, remark);
            return;
        }

        bool isSliced = name == "__getitem__" && Protocols.IsList(type);
        Overload? byIndex = isSliced ? Array.Find(overloads, each => each is { Parameters: [{ Type.Name: "int" }], Results: [_] }) : null;
        Overload Sliced(Overload one) =>
            one with { Parameters = [new("key", Annotations.Slice)], Results = [Annotations.ListOf(one.Results[0])] };
        Overload[] slice = byIndex is null ? [] : [Sliced(byIndex)];
        var writer = new FunctionWriter(scope, annotations) { IsAbstract = _body.Own.AbstractNames.Contains(name) };
        writer.Write(_text, name, [.. overloads, .. slice]);
    }

    private void WriteConstructors()
    {
        if (ValueType is not null || WellKnown.UnpacksAsTuple(type.Key))
        {
            WriteSignatures([$"__new__(cls, *arguments: {scope.Any}, **keywords: {scope.Any}) -> {scope.Typing("Self")}"]);
        }

        if (SpecialConstructor() is { } parameters)
        {
            WriteSignatures([$"__init__(self, {parameters}) -> None"]);
        }
        else if (!type.IsInterface)
        {
            string Keyword(Value value) => $"{value.Name}: {annotations.OfParameter(SetterTypeOf(value), value.Name)} = ...";
            IEnumerable<Value> settable = _body.Initializable.Where(each => each.Name != "self");
            var writer = new FunctionWriter(scope, annotations) { Keywords = [.. settable.Select(each => (each.Name, Keyword(each)))] };
            writer.Write(_text, "__init__", OverloadOrder.Sort(_body.Own.Constructors, type.Catalog));
        }
    }

    private string? SpecialConstructor() => type.Key switch
    {
        // A class of data takes its annotations as keywords, each of them optional.
        WellKnown.Object => $"**members: {scope.Any}",
        WellKnown.Array => $"items_or_length: {scope.Abc("Iterable")}[{Arguments()}] | {scope.Builtin("int")}, /",
        _ when ValueType is not null => $"*value: {scope.Any}",
        _ when type.Is(ClassKinds.Delegate) => $"function: {annotations.OfParameter(type.Self)}, /",
        _ => type.IsInterface || _body.Own.Constructors.Length > 0 ? null : $"no_public_constructor: {scope.Typing("Never")}, /",
    };

    private TypeName SetterTypeOf(Value value) =>
        !type.Tags.Has(Tag.NullableAware) && type.Catalog.MayBeNull(value.Type) ? value.Type.WithMark : value.Type;

    private void WriteValue(Value value)
    {
        Tags tags = value.Source.Tags;
        string result = annotations.OfResult(value.Type);
        if (value.IsStatic)
        {
            // A class variable's type may not name a type variable.
            bool isGeneric = Array.Exists(type.TypeParameters, value.Type.Mentions);
            WriteAttribute(value.Name, isGeneric ? result : $"{scope.Typing("ClassVar")}[{result}]");
            WriteAttributeDocs(value.Source.Comment, tags);
            return;
        }

        string? remark = tags.Has(Tag.Extension) ? "Extension property." : null;
        FunctionWriter.Decorate(_text, scope.Builtin("property"));
        FunctionWriter.Decorate(_text, value.IsAbstract ? scope.Refer("abc", "abstractmethod") : null);
        FunctionWriter.Decorate(_text, _functions.Deprecation(tags));
        _text.Append(Indent).Append("def ").Append(value.Name).Append("(self) -> ").Append(value.CanGet ? result : scope.Typing("Never"));
        FunctionWriter.WriteBody(_text, DocStrings.Of(value.Source.Comment, tags, remark: remark));
        if (value.CanSet)
        {
            FunctionWriter.Decorate(_text, value.Name + ".setter");
            WriteSignatures([$"{value.Name}(self, value: {annotations.OfParameter(SetterTypeOf(value), value.Name)}) -> None"]);
        }
    }

    /// <summary>An attribute can have no decorator, so its docs say that it is deprecated.</summary>
    private void WriteAttributeDocs(string comment, Tags tags, string? remark = null)
    {
        string? message = tags[Tag.Deprecated];
        remark ??= message is null ? null : message == "true" ? "Deprecated." : $"Deprecated. {DisplayText.OneLine(message)}";
        if (DocStrings.Of(comment, tags, remark: remark) is { Length: > 0 } docs)
        {
            DocStrings.Write(_text, docs, Indent);
        }
    }
}
