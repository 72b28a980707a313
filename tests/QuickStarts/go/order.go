// The steps of python/newtonsoft.py, for stubs generated into the folder stubs.
package main

import (
	"fmt"

	n "order/stubs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	n.BindModuleToCode("Newtonsoft.Json@13.0.3")

	order := must(n.JObject_Parse_String(`{"id": 7, "buyer": "Zoë 😀", "items": ["tea", "milk"]}`))
	fmt.Println(must(n.JToken_Op_Explicit_JToken_To_Int(must(n.JObject_Get_Item_String(order, "id")))))
	fmt.Println(must(n.Dotnet_Call(order, "Value<string>", []any{"buyer"})))
	for _, item := range must(n.Dotnet_Items(must(n.JObject_Get_Item_String(order, "items")))).([]any) {
		fmt.Println(must(n.Dotnet_Text(item)))
	}

	n.JObject_Set_Item_String_JToken(order, "id", int64(8))
	fmt.Println(must(n.JsonConvert_SerializeObject_Object(order)))

	prices := must(n.Dotnet_New("System.Collections.Generic.Dictionary<string, double>", nil))
	must(n.Dotnet_Call(prices, "Add", []any{"tea", 2.5}))
	must(n.Dotnet_Call(prices, "Add", []any{"milk", int64(1)}))
	fmt.Println(must(n.JsonConvert_SerializeObject_Object_Formatting(prices, must(n.Get_Formatting_Indented_Getter()))))
}
