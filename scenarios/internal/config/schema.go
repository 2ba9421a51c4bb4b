package config

import (
	"encoding/json"

	"github.com/BurntSushi/toml"
)

// JSONSchema returns a JSON Schema (draft 7) of the scenario, for editors.
func JSONSchema() ([]byte, error) {
	c := declared()
	top := object{
		"format":  object{"const": formatVersion, "description": "Version of the scenario format."},
		"extends": object{"type": "string", "examples": Builtins(), "description": "A built-in scenario or a file to start from; tables merge and arrays replace."},
		"sweep":   object{"type": "object", "description": "The seeds and values that vransim sweep goes through."},
	}
	variant := object{
		"name": object{"type": "string", "minLength": 1, "maxLength": maxNameBytes, "description": "What the results call this variant."},
	}
	for _, t := range c.tables {
		all, own := object{}, object{}
		for _, k := range t.keys {
			var preset struct{ Value any }
			if _, err := toml.Decode("Value = "+k.text(&c.defaults), &preset); err != nil {
				return nil, err
			}
			schema := k.form.schema(k)
			schema["description"], schema["default"] = k.doc, preset.Value
			all[k.short] = schema
			if !k.shared {
				own[k.short] = schema
			}
		}
		top[t.name] = closedObject(t.doc, all)
		if len(own) > 0 {
			variant[t.name] = closedObject(t.doc, own)
		}
	}
	item := closedObject("A variant's name and its own keys.", variant)
	item["required"] = []string{"name"}
	top["variant"] = object{
		"type": "array", "items": item, "maxItems": maxVariants,
		"description": "Settings to compare on the same people, demand and channel draws.",
	}
	root := closedObject("A scenario of vransim.", top)
	root["$schema"], root["title"] = "http://json-schema.org/draft-07/schema#", "vransim scenario"
	return json.MarshalIndent(root, "", "  ")
}

func closedObject(description string, properties object) object {
	return object{"type": "object", "description": description, "properties": properties, "additionalProperties": false}
}
