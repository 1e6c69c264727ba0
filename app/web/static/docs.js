// Without `validatorUrl: null` Swagger UI asks a public service to check the document.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#reference", deepLinking: true, validatorUrl: null });
