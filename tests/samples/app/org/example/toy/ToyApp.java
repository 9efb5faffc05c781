package org.example.toy;

public class ToyApp extends android.app.Application {}
