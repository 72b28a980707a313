import metaffi_dotnet as dotnet

dotnet.load("Scriban@5.5.1")
from Scriban import Template, TemplateContext
from Scriban.Runtime import ScriptObject
from System import Func_2

print(Template.Parse("{{ name }}:{{ for item in items }} {{ item }}{{ end }}").Render({"name": "Zoë", "items": ["tea", "milk"]}))

functions = ScriptObject()
functions.Import("twice", Func_2[int, int](lambda number: 2 * number))
context = TemplateContext()
context.PushGlobal(functions)
print(Template.Parse("{{ twice 21 }}").Render(context))
