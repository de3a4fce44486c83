package methods

import "vachak/pipeline/internal/papers/method"

type paper struct {
	title string
	rows  []row
}

type row struct {
	features, classifier string
	data                 *data
	published            string // percent; empty if the paper gives no such figure
	from                 string // the language of the pre-trained network
	fixed                method.Settings
}

func plain(features, classifier string, data *data, published string) row {
	return row{features: features, classifier: classifier, data: data, published: published}
}

func (r row) startingFrom(lang string) row {
	r.from = lang
	return r
}

func (r row) with(name string, value float64) row {
	r.fixed = method.Settings{name: value}
	return r
}

var papers = []paper{
	{"Gandhi: Gujarati numerals and letters", []row{
		plain("pixel-ratio", "knn", digits, "97.18"),
		plain("pixel-ratio", "svm-rbf", digits, "96.90"),
		plain("gradient", "knn", digits, "98.14"),
		plain("gradient", "knn-cityblock", digits, ""),
		plain("gradient", "knn-cosine", digits, ""),
		plain("gradient", "knn-correlation", digits, ""),
		plain("gradient", "svm-linear", digits, ""),
		plain("gradient", "svm-poly", digits, ""),
		plain("gradient", "svm-rbf", digits, "98.72"),
		plain("geometry", "knn", digits, "90.02"),
		plain("geometry", "svm-rbf", digits, "92.06"),
		plain("profiles", "knn", digits, "95.82"),
		plain("profiles", "svm-rbf", digits, "92.74"),
		plain("lbp", "knn", digits, "97.92"),
		plain("lbp-16-2", "svm-rbf", digits, "98.46"),
		plain("cslbp", "knn-cityblock", digits, "98.46"),
		plain("cslbp", "svm-rbf", digits, "97.34"),
		plain("wavelet", "knn", digits, "97.86"),
		plain("wavelet", "svm-rbf", digits, "97.76"),
		plain("db4-3", "svm-rbf", digits, ""),
		plain("gradient+cslbp", "knn-cityblock", digits, ""),
		plain("pixels", "cnn", digits, "").with("epochs", 6),
		plain("pretrained", "svm-linear", digits, "97.40").startingFrom("ne"),
		plain("pixels", "fine-tuned", digits, "99.30").startingFrom("ne").with("epochs", 2),
		plain("gradient+cslbp", "knn-cityblock", letters, "92.37"),
		plain("gradient+lbp", "svm-rbf", letters, ""),
		plain("gradient+wavelet", "svm-rbf", letters, "92.21"),
		plain("pixels", "cnn", letters, "").with("epochs", 20),
		plain("pretrained", "svm-linear", letters, "86.50").startingFrom("ne"),
		plain("pixels", "fine-tuned", letters, "97.65").startingFrom("ne"),
		plain("gradient+cslbp", "knn-cityblock", mixed, "92.86"),
		plain("gradient+wavelet", "svm-rbf", mixed, "92.93"),
		plain("pretrained", "svm-linear", mixed, "89.33").startingFrom("ne"),
		plain("pixels", "fine-tuned", mixed, "97.73").startingFrom("ne"),
	}},
	{"Pant: Nepali, on his own data", []row{
		plain("pant", "mlp-lm", pantDigits, "87.50").with("decay", 0.003),
		plain("pant", "mlp-lm", pantVowels, "79.15").with("decay", 0.003),
		plain("pant", "mlp-gdma", pantConsonants, "71.72").with("decay", 0.003),
		plain("pant", "rbf-network", pantDigits, "94.44").with("centres", 580),
		plain("pant", "rbf-network", pantVowels, "86.04").with("centres", 840),
		plain("pant", "rbf-network", pantConsonants, "80.25").with("centres", 1025),
		plain("pant-steps", "rbf-network", pantConsonants, "80.25").with("centres", 1025),
	}},
	{"Sharma: Gujarati numerals and letters", []row{
		plain("zones", "svm-poly", digits, "97.07"),
		plain("projections", "svm-poly", digits, "94.87"),
		plain("chain-code", "svm-linear", digits, "98.41"),
		plain("chain-code", "svm-poly", digits, "99.25"),
		plain("chain-code+projections", "svm-poly", digits, "99.85"),
		plain("chain-code+zones", "svm-poly", digits, "99.92"),
		plain("chain-code+zones", "bayes", digits, "97.50"),
		plain("chain-code+zones", "mlp-gdma", digits, "97.67").with("decay", 0.003),
		plain("chain-code+zones", "svm-poly", letters, "99.75"),
		plain("structural", "svm-poly", letters, "99.48"),
		plain("zone-patterns", "svm-poly", letters, "89.02"),
		plain("cross-correlation", "svm-poly", letters, "66.43"),
		plain("chain-code+zones", "svm-poly", pantConsonants, "99.75"),
		plain("structural", "svm-poly", pantConsonants, "99.48"),
		plain("zone-patterns", "svm-poly", pantConsonants, "89.02"),
		plain("cross-correlation", "svm-poly", pantConsonants, "66.43"),
	}},
	{"Patel and Desai: Gujarati numerals with letters", []row{
		plain("patel-desai", "tree-knn", mixed, "63.1"),
		plain("patel-desai", "knn", mixed, ""),
	}},
	{"Maloo and Kale: Gujarati numerals", []row{
		plain("affine", "svm-linear", digits, "90.55"),
		plain("affine-4", "svm-linear", digits, "89.33"),
		plain("affine-5", "svm-linear", digits, "90.13"),
		plain("affine-8", "svm-linear", digits, "89.65"),
	}},
	{"The strongest methods against the built-in models", []row{
		plain("pretrained", "svm-rbf", letters, "").startingFrom("gu"),
		plain("gradient+cslbp", "svm-rbf", unseenDigits, ""),
		plain("pretrained", "svm-rbf", unseenDigits, "").startingFrom("ne"),
		plain("gradient+cslbp", "svm-rbf", unseenConsonants, ""),
		plain("pretrained", "svm-rbf", unseenConsonants, "").startingFrom("ne"),
	}},
}
