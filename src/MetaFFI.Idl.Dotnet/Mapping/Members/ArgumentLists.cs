using System.Globalization;
using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>A method's parameters and return values in the IDL, where <c>out</c> and <c>ref</c> move between the two lists.</summary>
internal sealed class ArgumentLists
{
    private readonly List<IdlArgument> _parameters;
    private readonly List<IdlArgument> _returnValues = new(1);
    private TextBudget _text = TextBudget.ForOneList("the text of its parameters");

    public ArgumentLists(ClassScope scope, CallableSlot slot, GenericScope generics, byte nullableContext, DocComment docs)
    {
        MethodMember method = slot.Method.Member;
        MethodSig signature = method.ReadSignature().Sound();
        TypeSig[] types = signature.Parameters;
        ParameterRow[] rows = method.ReadParameters();
        _parameters = new List<IdlArgument>(types.Length + 1);
        ReturnType = slot.Method.Read(signature.ReturnType, rows[0].Attributes).Referent;
        RefReturn = CommonTags.RefKindOf(signature.ReturnType);
        if (method.IsConstructor)
        {
            _returnValues.Add(scope.Instance with { Name = IdlArgument.NewInstance });
        }
        else if (!method.IsStatic)
        {
            _parameters.Add(scope.Instance);
        }

        if (ReturnType.Known != KnownType.Void)
        {
            MappedType result = Map(signature.ReturnType, ReturnType, rows[0]);
            string comment = CommentText.Line(docs.OfResult);
            _returnValues.Add(new IdlArgument(IdlArgument.Result, result.Type, comment, result.Tags));
        }

        var names = new ParameterNames(types, rows, _returnValues is [var first, ..] ? first.Name : null);
        for (int i = 0; i < types.Length; i++)
        {
            ParameterRow row = rows[i + 1];
            TypeSig type = slot.Method.Read(types[i], row.Attributes);
            FirstParameterType ??= type.Referent;
            Add(row, type, Map(types[i], type, row), names, i, CommentText.Line(docs.OfParameter(row.Name)));
        }

        KeepOnlyTrailingOptionals();

        MappedType Map(TypeSig declared, TypeSig type, in ParameterRow row)
        {
            TypeSig? marked = slot.Method.ReadMarked(declared, row.Attributes, nullableContext);
            MappedType mapped = scope.Module.Types.Map(type, generics, row.Attributes.Nullability ?? nullableContext, marked);
            string? attributes = scope.AttributesOf(method.Module, row.Handle);
            _text.Spend(attributes?.Length ?? 0);
            UsesRefStruct |= mapped.IsRefStruct;
            return mapped with { Tags = mapped.Tags.With(Tag.Attributes, attributes) };
        }
    }

    public IdlArgument[] Parameters => [.. _parameters];

    public IdlArgument[] ReturnValues => [.. _returnValues];

    public int LongerCount => Math.Max(_parameters.Count, _returnValues.Count);

    public TypeSig ReturnType { get; }

    public string? RefReturn { get; }

    public TypeSig? FirstParameterType { get; }

    public bool UsesRefStruct { get; private set; }

    public bool HasVarargs { get; private set; }

    /// <summary>The callee may write into a Span, so the caller needs it back.</summary>
    public static Passing Effective(Passing declared, TypeSig type) =>
        declared == Passing.ByValue && type.Referent.Known == KnownType.Span ? Passing.Ref : declared;

    private void Add(in ParameterRow row, TypeSig type, MappedType mapped, ParameterNames names, int position, string comment)
    {
        Passing passing = Effective(row.PassingOf(type), type);
        bool isVarargs = row.Attributes.Has(KnownAttribute.Params);
        HasVarargs |= isVarargs;
        Tags returned = mapped.Tags.With(Tag.ByRef, Passings.KeywordOf(passing))
            .With(Tag.RefReadonly, row.Attributes.Has(KnownAttribute.RequiresLocation))
            .With(Tag.Position, passing == Passing.Out ? position.ToString(CultureInfo.InvariantCulture) : null);
        string name = names[position];
        _text.Spend(mapped.Type.Alias.Length + comment.Length);
        if (passing != Passing.Out)
        {
            Tags passed = returned.With(Tag.Varargs, isVarargs).With(Tag.Default, CSharpLiteral.Of(row.Default, type));
            _parameters.Add(new IdlArgument(name, mapped.Type, comment, passed, row.IsOptional));
        }

        if (passing is Passing.Out or Passing.Ref)
        {
            _returnValues.Add(new IdlArgument(passing == Passing.Out ? name : names.TakeForReturned(name), mapped.Type, comment, returned));
        }
    }

    private void KeepOnlyTrailingOptionals()
    {
        for (int i = _parameters.FindLastIndex(parameter => !parameter.IsOptional) - 1; i >= 0; i--)
        {
            _parameters[i] = _parameters[i].IsOptional ? _parameters[i] with { IsOptional = false } : _parameters[i];
        }
    }
}
