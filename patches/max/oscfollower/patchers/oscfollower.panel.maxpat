{
	"patcher": {
		"fileversion": 1,
		"appversion": {
			"major": 8,
			"minor": 0,
			"revision": 0,
			"architecture": "x64",
			"modernui": 1
		},
		"classnamespace": "box",
		"rect": [
			60,
			90,
			1196,
			720
		],
		"openinpresentation": 1,
		"default_fontname": "Arial",
		"default_fontsize": 12,
		"boxes": [
			{
				"box": {
					"id": "obj-1",
					"maxclass": "panel",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						50,
						500,
						240
					],
					"presentation": 1,
					"presentation_rect": [
						0,
						30,
						500,
						240
					],
					"bgcolor": [
						0.933,
						0.945,
						0.957,
						1.0
					],
					"mode": 0,
					"background": 1,
					"ignoreclick": 1
				}
			},
			{
				"box": {
					"id": "obj-2",
					"maxclass": "panel",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						20,
						500,
						30
					],
					"presentation": 1,
					"presentation_rect": [
						0,
						0,
						500,
						30
					],
					"bgcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					],
					"mode": 0,
					"background": 1,
					"ignoreclick": 1
				}
			},
			{
				"box": {
					"id": "obj-3",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						24,
						24,
						150,
						22
					],
					"presentation": 1,
					"presentation_rect": [
						4,
						4,
						150,
						22
					],
					"text": "oscfollower",
					"fontsize": 14,
					"bgcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					],
					"textcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-4",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						30,
						58,
						33,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						10,
						38,
						33,
						20
					],
					"text": "bar",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-5",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						120,
						58,
						40,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						100,
						38,
						40,
						20
					],
					"text": "beat",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-6",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						210,
						58,
						47,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						190,
						38,
						47,
						20
					],
					"text": "tempo",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-7",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						300,
						58,
						47,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						280,
						38,
						47,
						20
					],
					"text": "level",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-8",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						300,
						86,
						82,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						280,
						66,
						82,
						20
					],
					"text": "confidence",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-9",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						30,
						126,
						68,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						10,
						106,
						68,
						20
					],
					"text": "last cue",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-10",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						30,
						154,
						68,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						10,
						134,
						68,
						20
					],
					"text": "next cue",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-11",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						400,
						126,
						47,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						380,
						106,
						47,
						20
					],
					"text": "input",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-12",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						298,
						224,
						33,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						278,
						204,
						33,
						20
					],
					"text": "bar",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-13",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						560,
						20,
						187,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-14",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 2,
					"patching_rect": [
						560,
						56,
						159,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "oscfollower.remote #1"
				}
			},
			{
				"box": {
					"id": "obj-15",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						560,
						260,
						166,
						22
					],
					"text": "s #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-16",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						960,
						180,
						100,
						21
					],
					"presentation": 1,
					"presentation_rect": [
						200,
						4,
						100,
						21
					],
					"text": "no daemon",
					"fontsize": 12,
					"bgcolor": [
						0.408,
						0.455,
						0.51,
						1.0
					],
					"textcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-17",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						960,
						130,
						54,
						22
					],
					"outlettype": [
						""
					],
					"text": "p lamp",
					"patcher": {
						"fileversion": 1,
						"appversion": {
							"major": 8,
							"minor": 0,
							"revision": 0,
							"architecture": "x64",
							"modernui": 1
						},
						"classnamespace": "box",
						"rect": [
							60,
							90,
							1184,
							346
						],
						"openinpresentation": 0,
						"default_fontname": "Arial",
						"default_fontsize": 12,
						"boxes": [
							{
								"box": {
									"id": "obj-1",
									"maxclass": "inlet",
									"numinlets": 0,
									"numoutlets": 1,
									"patching_rect": [
										20,
										20,
										26,
										26
									],
									"outlettype": [
										""
									],
									"comment": "connected"
								}
							},
							{
								"box": {
									"id": "obj-2",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										52,
										20,
										75,
										20
									],
									"text": "connected",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-3",
									"maxclass": "newobj",
									"numinlets": 3,
									"numoutlets": 3,
									"patching_rect": [
										20,
										56,
										61,
										22
									],
									"outlettype": [
										"",
										"",
										""
									],
									"text": "sel 0 1"
								}
							},
							{
								"box": {
									"id": "obj-4",
									"maxclass": "inlet",
									"numinlets": 0,
									"numoutlets": 1,
									"patching_rect": [
										620,
										20,
										26,
										26
									],
									"outlettype": [
										""
									],
									"comment": "status"
								}
							},
							{
								"box": {
									"id": "obj-5",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										652,
										20,
										54,
										20
									],
									"text": "status",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-6",
									"maxclass": "newobj",
									"numinlets": 3,
									"numoutlets": 3,
									"patching_rect": [
										620,
										56,
										152,
										22
									],
									"outlettype": [
										"",
										"",
										""
									],
									"text": "route following lost"
								}
							},
							{
								"box": {
									"id": "obj-7",
									"maxclass": "outlet",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										20,
										300,
										26,
										26
									],
									"comment": "to the lamp"
								}
							},
							{
								"box": {
									"id": "obj-8",
									"maxclass": "comment",
									"numinlets": 1,
									"numoutlets": 0,
									"patching_rect": [
										52,
										300,
										89,
										20
									],
									"text": "to the lamp",
									"fontsize": 12
								}
							},
							{
								"box": {
									"id": "obj-9",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										20,
										160,
										103,
										22
									],
									"outlettype": [
										""
									],
									"text": "set no daemon"
								}
							},
							{
								"box": {
									"id": "obj-10",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										150,
										160,
										103,
										22
									],
									"outlettype": [
										""
									],
									"text": "set connected"
								}
							},
							{
								"box": {
									"id": "obj-11",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										280,
										160,
										208,
										22
									],
									"outlettype": [
										""
									],
									"text": "bgcolor 0.408 0.455 0.51 1.0"
								}
							},
							{
								"box": {
									"id": "obj-12",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										510,
										160,
										215,
										22
									],
									"outlettype": [
										""
									],
									"text": "bgcolor 0.122 0.541 0.298 1.0"
								}
							},
							{
								"box": {
									"id": "obj-13",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										740,
										160,
										215,
										22
									],
									"outlettype": [
										""
									],
									"text": "bgcolor 0.788 0.188 0.173 1.0"
								}
							},
							{
								"box": {
									"id": "obj-14",
									"maxclass": "message",
									"numinlets": 2,
									"numoutlets": 1,
									"patching_rect": [
										970,
										160,
										194,
										22
									],
									"outlettype": [
										""
									],
									"text": "bgcolor 0.698 0.42 0.0 1.0"
								}
							}
						],
						"lines": [
							{
								"patchline": {
									"source": [
										"obj-1",
										0
									],
									"destination": [
										"obj-3",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-4",
										0
									],
									"destination": [
										"obj-6",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-3",
										0
									],
									"destination": [
										"obj-9",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-9",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-3",
										1
									],
									"destination": [
										"obj-10",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-10",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-3",
										0
									],
									"destination": [
										"obj-11",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-11",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-6",
										0
									],
									"destination": [
										"obj-12",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-12",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-6",
										1
									],
									"destination": [
										"obj-13",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-13",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-6",
										2
									],
									"destination": [
										"obj-14",
										0
									]
								}
							},
							{
								"patchline": {
									"source": [
										"obj-14",
										0
									],
									"destination": [
										"obj-7",
										0
									]
								}
							}
						]
					}
				}
			},
			{
				"box": {
					"id": "obj-18",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						1010,
						56,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-19",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						1010,
						92,
						103,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /status"
				}
			},
			{
				"box": {
					"id": "obj-20",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						710,
						130,
						47,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "sel 0"
				}
			},
			{
				"box": {
					"id": "obj-21",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						710,
						166,
						208,
						22
					],
					"outlettype": [
						""
					],
					"text": "/state offline, /meter -70 0"
				}
			},
			{
				"box": {
					"id": "obj-22",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						710,
						202,
						166,
						22
					],
					"text": "s #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-23",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						310,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-24",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						20,
						342,
						173,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /position"
				}
			},
			{
				"box": {
					"id": "obj-25",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						20,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 3"
				}
			},
			{
				"box": {
					"id": "obj-26",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						100,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 2"
				}
			},
			{
				"box": {
					"id": "obj-27",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						478,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-28",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						510,
						82,
						34
					],
					"presentation": 1,
					"presentation_rect": [
						12,
						58,
						82,
						34
					],
					"text": "-",
					"fontsize": 24,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-29",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						310,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-30",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						260,
						342,
						173,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /position"
				}
			},
			{
				"box": {
					"id": "obj-31",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						260,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 4"
				}
			},
			{
				"box": {
					"id": "obj-32",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						340,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 3"
				}
			},
			{
				"box": {
					"id": "obj-33",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						446,
						180,
						22
					],
					"outlettype": [
						""
					],
					"text": "expr int($f1*10+0.5)/10."
				}
			},
			{
				"box": {
					"id": "obj-34",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						478,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-35",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						260,
						510,
						82,
						34
					],
					"presentation": 1,
					"presentation_rect": [
						102,
						58,
						82,
						34
					],
					"text": "-",
					"fontsize": 24,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-36",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						310,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-37",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						500,
						342,
						152,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /tempo"
				}
			},
			{
				"box": {
					"id": "obj-38",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						500,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 5"
				}
			},
			{
				"box": {
					"id": "obj-39",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						580,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-40",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						446,
						131,
						22
					],
					"outlettype": [
						""
					],
					"text": "expr int($f1+0.5)"
				}
			},
			{
				"box": {
					"id": "obj-41",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						478,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-42",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						500,
						510,
						82,
						34
					],
					"presentation": 1,
					"presentation_rect": [
						192,
						58,
						82,
						34
					],
					"text": "-",
					"fontsize": 24,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-43",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						310,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-44",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						740,
						342,
						152,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /state"
				}
			},
			{
				"box": {
					"id": "obj-45",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						740,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-46",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						820,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-47",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						478,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-48",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						740,
						510,
						89,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						312,
						5,
						89,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-49",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						310,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-50",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						980,
						342,
						103,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /status"
				}
			},
			{
				"box": {
					"id": "obj-51",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						980,
						374,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 2"
				}
			},
			{
				"box": {
					"id": "obj-52",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						478,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-53",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						980,
						510,
						89,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						404,
						5,
						89,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-54",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						590,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-55",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						20,
						622,
						138,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /cue"
				}
			},
			{
				"box": {
					"id": "obj-56",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						20,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 7"
				}
			},
			{
				"box": {
					"id": "obj-57",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						100,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-58",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						758,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-59",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						790,
						47,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						82,
						106,
						47,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-60",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						590,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-61",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						260,
						622,
						138,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /cue"
				}
			},
			{
				"box": {
					"id": "obj-62",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						260,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 9"
				}
			},
			{
				"box": {
					"id": "obj-63",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						340,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 2"
				}
			},
			{
				"box": {
					"id": "obj-64",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						758,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-65",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						260,
						790,
						130,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						130,
						106,
						236,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-66",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						590,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-67",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						500,
						622,
						103,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /status"
				}
			},
			{
				"box": {
					"id": "obj-68",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						500,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 8"
				}
			},
			{
				"box": {
					"id": "obj-69",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						758,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-70",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						500,
						790,
						47,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						82,
						134,
						47,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-71",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						590,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-72",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						740,
						622,
						103,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /status"
				}
			},
			{
				"box": {
					"id": "obj-73",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						740,
						654,
						75,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 10"
				}
			},
			{
				"box": {
					"id": "obj-74",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						758,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-75",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						740,
						790,
						130,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						130,
						134,
						236,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-76",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						590,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-77",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						980,
						622,
						89,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /link"
				}
			},
			{
				"box": {
					"id": "obj-78",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						980,
						654,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-79",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						758,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-80",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						980,
						790,
						61,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						432,
						106,
						61,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-81",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						870,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-82",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						20,
						902,
						159,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /warning /error"
				}
			},
			{
				"box": {
					"id": "obj-83",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						20,
						934,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-84",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						100,
						934,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-85",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						1038,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "prepend set"
				}
			},
			{
				"box": {
					"id": "obj-86",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						1070,
						130,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						12,
						240,
						481,
						20
					],
					"text": "-",
					"fontsize": 12,
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					],
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-87",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						165,
						966,
						33,
						22
					],
					"outlettype": [
						""
					],
					"text": "t b"
				}
			},
			{
				"box": {
					"id": "obj-88",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						165,
						1002,
						89,
						22
					],
					"outlettype": [
						""
					],
					"text": "delay 20000"
				}
			},
			{
				"box": {
					"id": "obj-89",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						165,
						1038,
						33,
						22
					],
					"outlettype": [
						""
					],
					"text": "-"
				}
			},
			{
				"box": {
					"id": "obj-90",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						870,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-91",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						260,
						902,
						96,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "route /meter"
				}
			},
			{
				"box": {
					"id": "obj-92",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						260,
						934,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 1"
				}
			},
			{
				"box": {
					"id": "obj-93",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1006,
						110,
						22
					],
					"outlettype": [
						""
					],
					"text": "expr 1+$f1/70."
				}
			},
			{
				"box": {
					"id": "obj-94",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1038,
						82,
						22
					],
					"outlettype": [
						""
					],
					"text": "clip 0. 1."
				}
			},
			{
				"box": {
					"id": "obj-95",
					"maxclass": "slider",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1074,
						122,
						14
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						364,
						42,
						122,
						14
					],
					"knobcolor": [
						0.184,
						0.435,
						0.702,
						1.0
					],
					"bgcolor": [
						0.827,
						0.851,
						0.878,
						1.0
					],
					"floatoutput": 1,
					"size": 1.0,
					"ignoreclick": 1
				}
			},
			{
				"box": {
					"id": "obj-96",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						870,
						166,
						22
					],
					"outlettype": [
						""
					],
					"text": "r #0-oscfollower-heard"
				}
			},
			{
				"box": {
					"id": "obj-97",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 3,
					"patching_rect": [
						500,
						902,
						173,
						22
					],
					"outlettype": [
						"",
						"",
						""
					],
					"text": "route /status /position"
				}
			},
			{
				"box": {
					"id": "obj-98",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						500,
						934,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 6"
				}
			},
			{
				"box": {
					"id": "obj-99",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 2,
					"patching_rect": [
						580,
						934,
						68,
						22
					],
					"outlettype": [
						"",
						""
					],
					"text": "zl.nth 4"
				}
			},
			{
				"box": {
					"id": "obj-100",
					"maxclass": "newobj",
					"numinlets": 3,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1038,
						82,
						22
					],
					"outlettype": [
						""
					],
					"text": "clip 0. 1."
				}
			},
			{
				"box": {
					"id": "obj-101",
					"maxclass": "slider",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1074,
						122,
						14
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						364,
						70,
						122,
						14
					],
					"knobcolor": [
						0.184,
						0.435,
						0.702,
						1.0
					],
					"bgcolor": [
						0.827,
						0.851,
						0.878,
						1.0
					],
					"floatoutput": 1,
					"size": 1.0,
					"ignoreclick": 1
				}
			},
			{
				"box": {
					"id": "obj-102",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						54,
						193,
						45,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						34,
						173,
						45,
						20
					],
					"text": "start",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-103",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						1210,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						12,
						172,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-104",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						20,
						1242,
						54,
						22
					],
					"outlettype": [
						""
					],
					"text": "/start"
				}
			},
			{
				"box": {
					"id": "obj-105",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						1278,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-106",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						150,
						193,
						38,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						130,
						173,
						38,
						20
					],
					"text": "stop",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-107",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1210,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						108,
						172,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-108",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1242,
						47,
						22
					],
					"outlettype": [
						""
					],
					"text": "/stop"
				}
			},
			{
				"box": {
					"id": "obj-109",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						260,
						1278,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-110",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						234,
						193,
						45,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						214,
						173,
						45,
						20
					],
					"text": "pause",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-111",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1210,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						192,
						172,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-112",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1242,
						75,
						22
					],
					"outlettype": [
						""
					],
					"text": "/listen 0"
				}
			},
			{
				"box": {
					"id": "obj-113",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						500,
						1278,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-114",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						324,
						193,
						52,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						304,
						173,
						52,
						20
					],
					"text": "listen",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-115",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						1210,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						282,
						172,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-116",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						740,
						1242,
						75,
						22
					],
					"outlettype": [
						""
					],
					"text": "/listen 1"
				}
			},
			{
				"box": {
					"id": "obj-117",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						740,
						1278,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-118",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						450,
						193,
						38,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						430,
						173,
						38,
						20
					],
					"text": "play",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-119",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						1210,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						408,
						172,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-120",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						980,
						1242,
						47,
						22
					],
					"outlettype": [
						""
					],
					"text": "/play"
				}
			},
			{
				"box": {
					"id": "obj-121",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						980,
						1278,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-122",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						54,
						225,
						66,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						34,
						205,
						66,
						20
					],
					"text": "previous",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-123",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						20,
						1330,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						12,
						204,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-124",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						20,
						1362,
						75,
						22
					],
					"outlettype": [
						""
					],
					"text": "/previous"
				}
			},
			{
				"box": {
					"id": "obj-125",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						20,
						1398,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-126",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						150,
						225,
						38,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						130,
						205,
						38,
						20
					],
					"text": "next",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-127",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1330,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						108,
						204,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-128",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						260,
						1362,
						47,
						22
					],
					"outlettype": [
						""
					],
					"text": "/next"
				}
			},
			{
				"box": {
					"id": "obj-129",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						260,
						1398,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-130",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						234,
						225,
						45,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						214,
						205,
						45,
						20
					],
					"text": "panic",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-131",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1330,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						192,
						204,
						22,
						22
					],
					"bgcolor": [
						0.961,
						0.71,
						0.694,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-132",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						500,
						1362,
						54,
						22
					],
					"outlettype": [
						""
					],
					"text": "/panic"
				}
			},
			{
				"box": {
					"id": "obj-133",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						500,
						1398,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-134",
					"maxclass": "number",
					"numinlets": 1,
					"numoutlets": 2,
					"patching_rect": [
						860,
						1330,
						40,
						22
					],
					"outlettype": [
						"",
						""
					],
					"presentation": 1,
					"presentation_rect": [
						312,
						204,
						40,
						22
					]
				}
			},
			{
				"box": {
					"id": "obj-135",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						740,
						1402,
						33,
						22
					],
					"outlettype": [
						""
					],
					"text": "int"
				}
			},
			{
				"box": {
					"id": "obj-136",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						740,
						1438,
						68,
						22
					],
					"outlettype": [
						""
					],
					"text": "/goto $1"
				}
			},
			{
				"box": {
					"id": "obj-137",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						740,
						1474,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-138",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						396,
						225,
						24,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						376,
						205,
						24,
						20
					],
					"text": "go",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-139",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						740,
						1362,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						354,
						204,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-140",
					"maxclass": "newobj",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						980,
						1402,
						33,
						22
					],
					"outlettype": [
						""
					],
					"text": "int"
				}
			},
			{
				"box": {
					"id": "obj-141",
					"maxclass": "message",
					"numinlets": 2,
					"numoutlets": 1,
					"patching_rect": [
						980,
						1438,
						75,
						22
					],
					"outlettype": [
						""
					],
					"text": "/chase $1"
				}
			},
			{
				"box": {
					"id": "obj-142",
					"maxclass": "newobj",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						980,
						1474,
						187,
						22
					],
					"text": "s #0-oscfollower-commands"
				}
			},
			{
				"box": {
					"id": "obj-143",
					"maxclass": "comment",
					"numinlets": 1,
					"numoutlets": 0,
					"patching_rect": [
						450,
						225,
						45,
						20
					],
					"presentation": 1,
					"presentation_rect": [
						430,
						205,
						45,
						20
					],
					"text": "chase",
					"fontsize": 12,
					"textcolor": [
						0.125,
						0.149,
						0.18,
						1.0
					]
				}
			},
			{
				"box": {
					"id": "obj-144",
					"maxclass": "button",
					"numinlets": 1,
					"numoutlets": 1,
					"patching_rect": [
						980,
						1362,
						22,
						22
					],
					"outlettype": [
						""
					],
					"presentation": 1,
					"presentation_rect": [
						408,
						204,
						22,
						22
					],
					"bgcolor": [
						1.0,
						1.0,
						1.0,
						1.0
					]
				}
			}
		],
		"lines": [
			{
				"patchline": {
					"source": [
						"obj-13",
						0
					],
					"destination": [
						"obj-14",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-14",
						0
					],
					"destination": [
						"obj-15",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-14",
						1
					],
					"destination": [
						"obj-17",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-17",
						0
					],
					"destination": [
						"obj-16",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-18",
						0
					],
					"destination": [
						"obj-19",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-19",
						0
					],
					"destination": [
						"obj-17",
						1
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-20",
						0
					],
					"destination": [
						"obj-21",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-21",
						0
					],
					"destination": [
						"obj-22",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-14",
						1
					],
					"destination": [
						"obj-20",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-23",
						0
					],
					"destination": [
						"obj-24",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-24",
						0
					],
					"destination": [
						"obj-25",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-24",
						1
					],
					"destination": [
						"obj-26",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-27",
						0
					],
					"destination": [
						"obj-28",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-25",
						0
					],
					"destination": [
						"obj-27",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-26",
						0
					],
					"destination": [
						"obj-27",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-29",
						0
					],
					"destination": [
						"obj-30",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-30",
						0
					],
					"destination": [
						"obj-31",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-30",
						1
					],
					"destination": [
						"obj-32",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-34",
						0
					],
					"destination": [
						"obj-35",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-31",
						0
					],
					"destination": [
						"obj-33",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-32",
						0
					],
					"destination": [
						"obj-33",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-33",
						0
					],
					"destination": [
						"obj-34",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-36",
						0
					],
					"destination": [
						"obj-37",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-37",
						0
					],
					"destination": [
						"obj-38",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-37",
						1
					],
					"destination": [
						"obj-39",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-41",
						0
					],
					"destination": [
						"obj-42",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-38",
						0
					],
					"destination": [
						"obj-40",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-39",
						0
					],
					"destination": [
						"obj-40",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-40",
						0
					],
					"destination": [
						"obj-41",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-43",
						0
					],
					"destination": [
						"obj-44",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-44",
						0
					],
					"destination": [
						"obj-45",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-44",
						1
					],
					"destination": [
						"obj-46",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-47",
						0
					],
					"destination": [
						"obj-48",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-45",
						0
					],
					"destination": [
						"obj-47",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-46",
						0
					],
					"destination": [
						"obj-47",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-49",
						0
					],
					"destination": [
						"obj-50",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-50",
						0
					],
					"destination": [
						"obj-51",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-52",
						0
					],
					"destination": [
						"obj-53",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-51",
						0
					],
					"destination": [
						"obj-52",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-54",
						0
					],
					"destination": [
						"obj-55",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-55",
						0
					],
					"destination": [
						"obj-56",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-55",
						1
					],
					"destination": [
						"obj-57",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-58",
						0
					],
					"destination": [
						"obj-59",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-56",
						0
					],
					"destination": [
						"obj-58",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-57",
						0
					],
					"destination": [
						"obj-58",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-60",
						0
					],
					"destination": [
						"obj-61",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-61",
						0
					],
					"destination": [
						"obj-62",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-61",
						1
					],
					"destination": [
						"obj-63",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-64",
						0
					],
					"destination": [
						"obj-65",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-62",
						0
					],
					"destination": [
						"obj-64",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-63",
						0
					],
					"destination": [
						"obj-64",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-66",
						0
					],
					"destination": [
						"obj-67",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-67",
						0
					],
					"destination": [
						"obj-68",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-69",
						0
					],
					"destination": [
						"obj-70",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-68",
						0
					],
					"destination": [
						"obj-69",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-71",
						0
					],
					"destination": [
						"obj-72",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-72",
						0
					],
					"destination": [
						"obj-73",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-74",
						0
					],
					"destination": [
						"obj-75",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-73",
						0
					],
					"destination": [
						"obj-74",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-76",
						0
					],
					"destination": [
						"obj-77",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-77",
						0
					],
					"destination": [
						"obj-78",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-79",
						0
					],
					"destination": [
						"obj-80",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-78",
						0
					],
					"destination": [
						"obj-79",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-81",
						0
					],
					"destination": [
						"obj-82",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-82",
						0
					],
					"destination": [
						"obj-83",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-82",
						1
					],
					"destination": [
						"obj-84",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-85",
						0
					],
					"destination": [
						"obj-86",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-83",
						0
					],
					"destination": [
						"obj-85",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-84",
						0
					],
					"destination": [
						"obj-85",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-87",
						0
					],
					"destination": [
						"obj-88",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-88",
						0
					],
					"destination": [
						"obj-89",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-83",
						0
					],
					"destination": [
						"obj-87",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-84",
						0
					],
					"destination": [
						"obj-87",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-89",
						0
					],
					"destination": [
						"obj-85",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-90",
						0
					],
					"destination": [
						"obj-91",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-91",
						0
					],
					"destination": [
						"obj-92",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-94",
						0
					],
					"destination": [
						"obj-95",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-92",
						0
					],
					"destination": [
						"obj-93",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-93",
						0
					],
					"destination": [
						"obj-94",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-96",
						0
					],
					"destination": [
						"obj-97",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-97",
						0
					],
					"destination": [
						"obj-98",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-97",
						1
					],
					"destination": [
						"obj-99",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-100",
						0
					],
					"destination": [
						"obj-101",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-98",
						0
					],
					"destination": [
						"obj-100",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-99",
						0
					],
					"destination": [
						"obj-100",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-104",
						0
					],
					"destination": [
						"obj-105",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-103",
						0
					],
					"destination": [
						"obj-104",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-108",
						0
					],
					"destination": [
						"obj-109",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-107",
						0
					],
					"destination": [
						"obj-108",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-112",
						0
					],
					"destination": [
						"obj-113",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-111",
						0
					],
					"destination": [
						"obj-112",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-116",
						0
					],
					"destination": [
						"obj-117",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-115",
						0
					],
					"destination": [
						"obj-116",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-120",
						0
					],
					"destination": [
						"obj-121",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-119",
						0
					],
					"destination": [
						"obj-120",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-124",
						0
					],
					"destination": [
						"obj-125",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-123",
						0
					],
					"destination": [
						"obj-124",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-128",
						0
					],
					"destination": [
						"obj-129",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-127",
						0
					],
					"destination": [
						"obj-128",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-132",
						0
					],
					"destination": [
						"obj-133",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-131",
						0
					],
					"destination": [
						"obj-132",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-135",
						0
					],
					"destination": [
						"obj-136",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-136",
						0
					],
					"destination": [
						"obj-137",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-139",
						0
					],
					"destination": [
						"obj-135",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-134",
						0
					],
					"destination": [
						"obj-135",
						1
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-140",
						0
					],
					"destination": [
						"obj-141",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-141",
						0
					],
					"destination": [
						"obj-142",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-144",
						0
					],
					"destination": [
						"obj-140",
						0
					]
				}
			},
			{
				"patchline": {
					"source": [
						"obj-134",
						0
					],
					"destination": [
						"obj-140",
						1
					]
				}
			}
		]
	}
}
